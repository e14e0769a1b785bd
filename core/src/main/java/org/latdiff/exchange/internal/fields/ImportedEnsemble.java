package org.latdiff.exchange.internal.fields;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.DataCheck;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.exchange.internal.gauge.GaugeFile;
import org.latdiff.exchange.internal.shape.Layout;
import org.latdiff.exchange.internal.shape.Layouts;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.files.Scratch;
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
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** Foreign files, read as an ensemble and checked against their action. Nothing is written yet. */
public final class ImportedEnsemble extends StoredEnsemble {
  private static final int DIGESTED_AT_ONCE = 1 << 14;

  private final IntFunction<float[]> fields;
  private final Optional<IntFunction<double[]>> forces;
  private final List<String> notes;

  /** The codes of the warnings that depend on more than the fields. */
  private final List<String> ofReading;

  private ImportedEnsemble(
      Theory theory,
      Provenance provenance,
      IntFunction<float[]> fields,
      List<String> notes,
      List<String> ofReading) {
    this(theory, provenance, fields, Optional.empty(), notes, ofReading);
  }

  ImportedEnsemble(
      Theory theory,
      Provenance provenance,
      IntFunction<float[]> fields,
      Optional<IntFunction<double[]>> forces,
      List<String> notes,
      List<String> ofReading) {
    super(theory, provenance.replicas().stream().mapToInt(n -> n).sum(), provenance);
    this.ofReading = ofReading;
    this.fields = fields;
    this.forces = forces;
    this.notes = notes;
  }

  /**
   * What the user says that the fields are.
   *
   * @param example any one theory of the right name
   */
  private record Claim(Theory example, Settings settings) {
    TheoryPlugin.Converted on(Lattice lattice) {
      return Theories.pluginOf(example)
          .convert(
              settings.get(ImportSettings.CONVENTION),
              lattice,
              settings.find(TheorySettings.COUPLINGS).orElse(Map.of()));
    }

    ForeignFields fields(List<ForeignFiles.Opened> arrays, Layout layout) {
      TheoryPlugin.Converted converted = on(layout.lattice());
      return new ForeignFields(
          arrays,
          layout,
          converted.theory(),
          converted.fieldFactor() * inRadians(settings.get(ImportSettings.UNITS)),
          settings.get(ImportSettings.SWAP_DIRECTIONS));
    }

    boolean links() {
      return Spaces.of(example).isOnLinks();
    }

    /** Refuses settings that are at fault, before any file is read. */
    void check() {
      Stream.of(ImportSettings.SYMMETRIES, ImportSettings.FORCES)
          .forEach(
              setting ->
                  Defaults.refuseUnless(
                      false, settings, setting, "`geometry`, in place of a theory"));
      Defaults.refuseUnless(links(), settings, ImportSettings.DIRECTION_AXIS, "a theory of links");
      Defaults.refuseUnless(links(), settings, ImportSettings.SWAP_DIRECTIONS, "a theory of links");
      Defaults.refuseUnless(
          Spaces.of(example).isCompact() && !Spaces.of(example).isComplex(),
          settings,
          ImportSettings.UNITS,
          "a theory of angles");
      on(settings.find(TheorySettings.LATTICE).orElse(example.lattice()));
    }
  }

  /**
   * Reads every value once, or refuses the files. They stay in use until the scratch space is
   * closed.
   */
  public static ImportedEnsemble read(
      List<Path> given, Theory example, Settings settings, Scratch scratch, Progress progress) {
    Claim claim = new Claim(example, settings);
    claim.check();
    Layouts layouts = new Layouts(example, settings);
    SignsOfDraws draws = new SignsOfDraws();
    List<Path> files = ForeignFiles.inOrder(given);
    if (GaugeFile.isOne(files.get(0))) {
      return of(new GaugeFields(files, example, settings), claim, progress);
    }
    List<ForeignFiles.Opened> arrays =
        files.stream()
            .flatMap(
                file ->
                    ForeignFiles.open(
                        file,
                        settings.find(ImportSettings.DATASET).orElse(null),
                        entry -> layouts.suitability(entry.shape(), files.size() == 1),
                        draws::inSameFile,
                        scratch)
                        .stream())
            .toList();
    Entry first = arrays.get(0).entry();
    if (layouts.suitability(first.shape(), arrays.size() == 1) == 0) {
      requireFinite(first, arrays.get(0).data());
    }
    Layout layout =
        DirectionsByAction.choose(
                layouts.candidates(first.shape(), arrays.size() == 1),
                reading -> claim.fields(arrays, reading))
            .orElseGet(() -> layouts.only(first.label(), first.shape(), arrays.size() == 1));
    ForeignFields all = claim.fields(arrays, layout);
    Selection kept = new Selection(all, settings);
    draws.around(files, all.size());
    List<Warning> warnings = new ArrayList<>(kept.warnings());
    draws.judge(kept, settings.get(ImportSettings.AS_CHAIN)).ifPresent(warnings::add);
    Provenance.Plan plan =
        new Provenance.Imported(
            claim.on(layout.lattice()).fieldFactor(), digest(kept.size(), kept::field, progress));
    StoredEnsemble unchecked = bare(all.theory(), kept.lengths(), plan, kept::field);
    bestRival(claim, arrays, all, layouts.rivals(first.shape(), layout))
        // Under wrong couplings a wrong shape may do better, but then it does not fit either.
        .filter(rival -> DataCheck.fits(unchecked) || fits(rival, plan))
        .ifPresent(rival -> warnings.add(doubt(layout, rival.layout(), claim.links())));
    List<String> ofReading = warnings.stream().map(Warning::code).toList();
    warnings.addAll(DataCheck.warnings(unchecked));
    return new ImportedEnsemble(
        all.theory(),
        new Provenance(plan, 0, kept.lengths(), warnings),
        kept::field,
        notes(claim, arrays, layout),
        ofReading);
  }

  private static ImportedEnsemble of(GaugeFields all, Claim claim, Progress progress) {
    Theory theory = claim.on(all.lattice()).theory();
    Provenance.Plan plan =
        new Provenance.Imported(
            1, digest(all.lengths().size() * all.lengths().get(0), all::field, progress));
    List<Warning> warnings = all.warnings();
    List<String> ofReading = warnings.stream().map(Warning::code).toList();
    warnings.addAll(DataCheck.warnings(bare(theory, all.lengths(), plan, all::field)));
    return new ImportedEnsemble(
        theory,
        new Provenance(plan, 0, all.lengths(), warnings),
        all::field,
        List.of(all.note()),
        ofReading);
  }

  private static StoredEnsemble bare(
      Theory theory, List<Integer> lengths, Provenance.Plan plan, IntFunction<float[]> fields) {
    return new ImportedEnsemble(
        theory, new Provenance(plan, 0, lengths, List.of()), fields, List.of(), List.of());
  }

  private static Optional<ForeignFields> bestRival(
      Claim claim, List<ForeignFiles.Opened> arrays, ForeignFields chosen, List<Layout> rivals) {
    Optional<ForeignFields> best = Optional.empty();
    double most = 0;
    for (Layout layout : rivals) {
      try {
        ForeignFields rival = claim.fields(arrays, layout);
        double gain = RivalReading.gain(chosen, rival).orElse(0);
        if (gain > most) {
          most = gain;
          best = Optional.of(rival);
        }
      } catch (BadInputException notAReading) {
        // It suits the first array alone, or takes in bad values that the user has skipped.
      }
    }
    return best;
  }

  private static boolean fits(ForeignFields rival, Provenance.Plan plan) {
    try {
      return DataCheck.fits(bare(rival.theory(), List.of(rival.size()), plan, rival::field));
    } catch (BadInputException skippedValuesAreBad) {
      return false;
    }
  }

  private static Warning doubt(Layout chosen, Layout rival, boolean links) {
    return Warning.doubt(
        "doubtful-shape",
        Text.format(
            "the shape was read as %s, but the data fit the action better as %s; import again with"
                + " `lattice` %s and `axes` %s%s, or with `lattice` %s and `axes` %s to insist",
            chosen.describe(links),
            rival.describe(links),
            rival.lattice(),
            rival.order(),
            rival.chainAxis() < 0 ? "" : " (exchange configuration and chain if need be)",
            chosen.lattice(),
            chosen.order()));
  }

  private static List<String> notes(Claim claim, List<ForeignFiles.Opened> arrays, Layout layout) {
    Entry first = arrays.get(0).entry();
    List<String> notes = new ArrayList<>();
    notes.add(
        Text.format(
            "read %s%s, of shape %s, as %s%s",
            first.label(),
            arrays.size() > 1 ? " to " + arrays.get(arrays.size() - 1).entry().label() : "",
            NpyHeader.tuple(first.shape()),
            layout.describe(claim.links()),
            !Spaces.of(claim.example()).isCompact() || Spaces.of(claim.example()).isComplex()
                ? ""
                : first.numbers().complex()
                    ? ", in unit complex numbers"
                    : ", in angles in units of "
                        + Text.word(claim.settings().get(ImportSettings.UNITS))));
    if (!claim.settings().get(ImportSettings.CONVENTION).equals(TheoryPlugin.OWN_CONVENTION)) {
      TheoryPlugin.Converted converted = claim.on(layout.lattice());
      notes.add(
          Text.format(
              "in latdiff's convention that is %s, with every value multiplied by %.9g",
              Theories.describe(converted.theory()), converted.fieldFactor()));
    }
    return notes;
  }

  /** An array that fits no field is better refused for its bad values. */
  private static void requireFinite(Entry entry, RawArray data) {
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
  }

  static String digest(int count, IntFunction<float[]> fields, Progress progress) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * DIGESTED_AT_ONCE);
    for (int index = 0; index < count; index++) {
      progress.advance("reading", index, count);
      float[] field = fields.apply(index);
      for (int from = 0; from < field.length; from += DIGESTED_AT_ONCE) {
        int length = Math.min(DIGESTED_AT_ONCE, field.length - from);
        bytes.asFloatBuffer().put(field, from, length);
        digest.update(bytes.array(), bytes.arrayOffset(), Float.BYTES * length);
      }
    }
    progress.advance("reading", count, count);
    return HexFormat.of().formatHex(digest.digest());
  }

  private static double inRadians(Units units) {
    return switch (units) {
      case RADIANS -> 1;
      case PI -> Math.PI;
      case TURNS -> 2 * Math.PI;
      case DEGREES -> Math.PI / 180;
    };
  }

  /** What was chosen, for the user to check. */
  public List<String> notes() {
    return notes;
  }

  /** What decides its bytes. */
  public Request request() {
    Request request =
        Request.of("import")
            .with(theory())
            .with("n", size())
            .with("chains", provenance().replicas().size())
            .with("fields_sha256", ((Provenance.Imported) provenance().plan()).fieldsDigest());
    if (forces.isPresent()) {
      request =
          request.withForces(
              digest(size(), index -> Sums.narrowed(forces.get().apply(index)), Progress.SILENT));
    }
    return ofReading.isEmpty() ? request : request.with("warnings", ofReading);
  }

  @Override
  public float[] storedField(int index) {
    return fields.apply(index);
  }

  @Override
  public Optional<double[]> storedForce(int index) {
    return forces.map(all -> all.apply(index));
  }
}
