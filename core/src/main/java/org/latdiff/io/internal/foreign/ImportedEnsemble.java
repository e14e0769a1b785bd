package org.latdiff.io.internal.foreign;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.DataCheck;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.store.Request;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.ImportSettings.Units;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.TheoryPlugin;

/** Foreign files, read as an ensemble and checked against their action. Nothing is written yet. */
public final class ImportedEnsemble extends StoredEnsemble {
  private final IntFunction<float[]> fields;
  private final List<String> notes;

  private ImportedEnsemble(
      Theory theory,
      int size,
      Provenance provenance,
      IntFunction<float[]> fields,
      List<String> notes) {
    super(theory, size, provenance);
    this.fields = fields;
    this.notes = notes;
  }

  /**
   * What the user says that the fields are.
   *
   * @param example any one theory of the right name
   * @param lattice if the user gave it
   */
  private record Claim(
      Theory example,
      Optional<Lattice> lattice,
      Map<String, Double> couplings,
      String convention) {}

  /**
   * Reads every value once, or refuses the files. They stay in use until the scratch space is
   * closed.
   */
  public static ImportedEnsemble read(
      List<Path> given, Theory example, Settings settings, Scratch scratch, Progress progress) {
    Claim claim =
        new Claim(
            example,
            settings.find(TheorySettings.LATTICE),
            settings.find(TheorySettings.COUPLINGS).orElse(Map.of()),
            settings.get(ImportSettings.CONVENTION));
    boolean links = Spaces.of(example).isOnLinks();
    Defaults.refuseUnless(links, settings, ImportSettings.DIRECTION_AXIS, "a theory of links");
    Defaults.refuseUnless(links, settings, ImportSettings.SWAP_DIRECTIONS, "a theory of links");
    Defaults.refuseUnless(
        Spaces.of(example).isCompact(), settings, ImportSettings.UNITS, "a theory of angles");
    Theories.pluginOf(example)
        .convert(claim.convention(), claim.lattice().orElse(example.lattice()), claim.couplings());
    List<Path> files = ForeignFiles.inOrder(given);
    BiFunction<Entry, Boolean, List<Layout>> readings =
        (entry, alone) ->
            Layout.readings(
                entry.shape(),
                alone,
                example,
                claim.lattice(),
                settings.find(ImportSettings.DIRECTION_AXIS).orElse(null));
    List<ForeignFiles.Opened> arrays =
        files.stream()
            .flatMap(
                file ->
                    ForeignFiles.open(
                        file,
                        settings.find(ImportSettings.DATASET).orElse(null),
                        entry -> !readings.apply(entry, files.size() == 1).isEmpty(),
                        scratch)
                        .stream())
            .toList();
    Entry first = arrays.get(0).entry();
    Layout layout =
        only(readings.apply(first, arrays.size() == 1), first, claim, links, arrays.get(0).data());
    TheoryPlugin.Converted converted =
        Theories.pluginOf(example).convert(claim.convention(), layout.lattice(), claim.couplings());
    ForeignFields all =
        new ForeignFields(
            arrays,
            layout,
            converted.theory(),
            converted.fieldFactor() * inRadians(settings.get(ImportSettings.UNITS)),
            settings.get(ImportSettings.SWAP_DIRECTIONS));
    List<String> notes = new ArrayList<>();
    notes.add(
        Text.format(
            "read %s%s, of shape %s, as %s%s",
            first.label(),
            arrays.size() > 1 ? " to " + arrays.get(arrays.size() - 1).entry().label() : "",
            NpyHeader.tuple(first.shape()),
            layout.describe(links),
            !Spaces.of(example).isCompact()
                ? ""
                : first.numbers().complex()
                    ? ", in unit complex numbers"
                    : ", in angles in units of " + Text.word(settings.get(ImportSettings.UNITS))));
    if (!claim.convention().equals(TheoryPlugin.OWN_CONVENTION)) {
      notes.add(
          Text.format(
              "in latdiff's convention that is %s, with every value multiplied by %.9g",
              Theories.describe(converted.theory()), converted.fieldFactor()));
    }
    return checked(converted, all, settings, notes, progress);
  }

  private static double inRadians(Units units) {
    return switch (units) {
      case RADIANS -> 1;
      case PI -> Math.PI;
      case TURNS -> 2 * Math.PI;
      case DEGREES -> Math.PI / 180;
    };
  }

  private static Layout only(
      List<Layout> readings, Entry entry, Claim claim, boolean links, RawArray data) {
    String shape = entry.label() + " has the shape " + NpyHeader.tuple(entry.shape());
    if (readings.isEmpty()) {
      // A flat array of bad values is better refused for those.
      for (long i = 0; i < Math.min(4096, entry.dataBytes() / data.type().size()); i++) {
        double value = data.at(i * data.type().size());
        if (!Double.isFinite(value)) {
          throw new BadInputException(
              Text.format(
                  "%s: element %d is %s, and not a finite value of a field; remove it, and find out"
                      + " what went wrong",
                  entry.label(), i, value));
        }
      }
      String wanted =
          claim.example().lattice().dimension() == 0
              ? "(N,)"
              : links ? "(N, 2, L0, L1) or (N, L0, L1, 2)" : "(N, L0, L1, ...)";
      throw new BadInputException(
          Text.format(
              "%s, which fits no field of %s%s; save it as %s, within the limits of a lattice",
              shape,
              claim.example().name(),
              claim.lattice().map(lattice -> " on " + lattice).orElse(""),
              wanted));
    }
    if (readings.size() > 1) {
      boolean oneLattice = readings.stream().map(Layout::lattice).distinct().count() == 1;
      throw new BadInputException(
          Text.format(
              "%s, which could be %s; choose with %s",
              shape,
              readings.stream()
                  .map(layout -> layout.describe(links))
                  .collect(Collectors.joining(" or ")),
              links
                  ? "`direction-axis` first or last" + (oneLattice ? "" : ", or `lattice`")
                  : "`lattice`"));
    }
    return readings.get(0);
  }

  private static ImportedEnsemble checked(
      TheoryPlugin.Converted converted,
      ForeignFields all,
      Settings settings,
      List<String> notes,
      Progress progress) {
    int chains = settings.get(ImportSettings.CHAINS);
    int skip = settings.get(ImportSettings.SKIP);
    int length = all.size() / chains;
    int kept = length - skip;
    if (all.size() % chains != 0 || kept < 1) {
      throw new BadInputException(
          Text.format(
              "%d configurations do not make %d equal chains longer than %d; check `chains` and"
                  + " `skip`",
              all.size(), chains, skip));
    }
    int size = kept * chains;
    IntFunction<float[]> fields = index -> all.field(index / kept * length + skip + index % kept);
    MessageDigest digest = DigestUtils.getSha256Digest();
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * converted.theory().fieldSize());
    for (int index = 0; index < size; index++) {
      progress.advance("reading", index, size);
      bytes.asFloatBuffer().put(fields.apply(index));
      digest.update(bytes.array(), bytes.arrayOffset(), bytes.capacity());
    }
    progress.advance("reading", size, size);
    Provenance.Plan plan =
        new Provenance.Imported(converted.fieldFactor(), HexFormat.of().formatHex(digest.digest()));
    Function<List<Warning>, ImportedEnsemble> withWarnings =
        warnings ->
            new ImportedEnsemble(
                converted.theory(),
                size,
                new Provenance(plan, 0, Collections.nCopies(chains, kept), warnings),
                fields,
                notes);
    return withWarnings.apply(DataCheck.warnings(withWarnings.apply(List.of())));
  }

  /** What was chosen, for the user to check. */
  public List<String> notes() {
    return notes;
  }

  /** What decides its bytes. */
  public Request request() {
    return Request.of("import")
        .with(theory())
        .with("n", size())
        .with("chains", provenance().replicas().size())
        .with("fields_sha256", ((Provenance.Imported) provenance().plan()).fieldsDigest());
  }

  @Override
  public float[] storedField(int index) {
    return fields.apply(index);
  }
}
