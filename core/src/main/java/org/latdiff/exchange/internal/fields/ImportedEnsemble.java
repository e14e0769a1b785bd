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
import org.latdiff.analysis.internal.data.DataCheck;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.exchange.internal.gauge.GaugeFile;
import org.latdiff.exchange.internal.shape.AxisOrder;
import org.latdiff.exchange.internal.shape.Layout;
import org.latdiff.exchange.internal.shape.Layouts;
import org.latdiff.exchange.internal.sources.Listing;
import org.latdiff.exchange.internal.sources.Streams;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.io.internal.store.Request;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.ImportSettings.Units;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.space.internal.Torus;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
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
      TheoryPlugin plugin = Description.of(example).plugin();
      TheoryPlugin.Converted converted =
          plugin.convert(
              settings.get(ImportSettings.CONVENTION),
              lattice,
              settings.find(TheorySettings.COUPLINGS).orElse(Map.of()));
      return new TheoryPlugin.Converted(
          plugin.withComponents(converted.theory(), Theories.components(example)),
          converted.fieldFactor());
    }

    ForeignFields fields(List<ForeignFiles.Opened> arrays, Layout layout) {
      TheoryPlugin.Converted converted = on(layout.lattice());
      return new ForeignFields(
          arrays,
          layout,
          converted.theory(),
          converted.fieldFactor() * inRadians(settings.get(ImportSettings.UNITS)),
          links() ? new AxisOrder(settings).directions(layout.lattice().dimension()) : new int[0]);
    }

    boolean links() {
      return Spaces.of(example).isOnLinks();
    }

    boolean angles() {
      return Spaces.of(example) instanceof Torus;
    }

    /** Refuses settings that are at fault, before any file is read. */
    void check() {
      Defaults.refuse(
          settings,
          "`geometry`, in place of a theory",
          ImportSettings.SYMMETRIES,
          ImportSettings.FORCES);
      Defaults.refuseUnless(links(), settings, ImportSettings.DIRECTION_AXIS, "a theory of links");
      Defaults.refuseUnless(links(), settings, ImportSettings.SWAP_DIRECTIONS, "a theory of links");
      Defaults.refuseUnless(links(), settings, ImportSettings.DIRECTION_ORDER, "a theory of links");
      Defaults.refuseUnless(angles(), settings, ImportSettings.UNITS, "a theory of angles");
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
    Listing listing = ForeignFiles.listed(given);
    if (listing.files().stream().noneMatch(GaugeFile::isOne)) {
      return ofArrays(listing, claim, layouts, scratch, progress);
    }
    GaugeFields all = new GaugeFields(listing, example, settings, scratch, progress);
    return digested(
            claim.on(all.lattice()).theory(),
            1,
            all.lengths(),
            all::field,
            Optional.empty(),
            progress)
        .checked(all.notes(), all.warnings(), listing);
  }

  private static ImportedEnsemble ofArrays(
      Listing listing, Claim claim, Layouts layouts, Scratch scratch, Progress progress) {
    Settings settings = claim.settings();
    SignsOfDraws draws = new SignsOfDraws();
    boolean oneFile = listing.files().size() == 1;
    List<ForeignFiles.Opened> opened =
        ForeignFiles.open(
            listing,
            settings,
            entry -> layouts.suitability(entry.shape(), oneFile),
            draws::inSameFile,
            scratch);
    List<Layout> readings = layouts.expected(opened.get(0).entry().shape(), false);
    boolean batches =
        !readings.isEmpty()
            && readings.stream().allMatch(reading -> reading.configurationAxis() >= 0);
    Streams<ForeignFiles.Opened> streams =
        new Streams<>(opened, batches, listing, settings, progress);
    List<ForeignFiles.Opened> arrays = streams.pieces();
    Entry first = arrays.get(0).entry();
    if (layouts.suitability(first.shape(), arrays.size() == 1) == 0) {
      requireFinite(first, arrays.get(0).data());
    }
    Layout layout =
        DirectionsByAction.choose(
                layouts.expected(first.shape(), arrays.size() == 1),
                reading -> claim.fields(arrays, reading))
            .orElseGet(() -> layouts.only(first.label(), first.shape(), arrays.size() == 1));
    ForeignFields all = claim.fields(arrays, layout);
    Selection kept = new Selection(all, streams.sizes(), settings);
    List<Warning> warnings = draws.judge(listing, kept, settings);
    ImportedEnsemble unchecked =
        digested(
            all.theory(),
            claim.on(layout.lattice()).fieldFactor(),
            kept.lengths(),
            kept::field,
            Optional.empty(),
            progress);
    bestRival(claim, arrays, all, layouts.rivals(first.shape(), layout))
        // Under wrong couplings a wrong shape may do better, but then it does not fit either.
        .filter(rival -> DataCheck.fits(unchecked) || unchecked.fitsAs(rival))
        .map(rival -> doubt(layout, rival.layout(), claim.links()))
        .or(() -> new AxisOrder(settings).doubt(layout.lattice(), claim.links()))
        .ifPresent(warnings::add);
    List<String> notes = notes(claim, arrays, layout);
    streams.note().ifPresent(notes::add);
    return unchecked.checked(notes, warnings, listing);
  }

  /** Reads every field once, for the digest by which an import knows its own output. */
  static ImportedEnsemble digested(
      Theory theory,
      double fieldFactor,
      List<Integer> lengths,
      IntFunction<float[]> fields,
      Optional<IntFunction<double[]>> forces,
      Progress progress) {
    String digest = digest(lengths.stream().mapToInt(n -> n).sum(), fields, progress);
    Provenance provenance =
        new Provenance(new Provenance.Imported(fieldFactor, digest), 0, lengths, List.of());
    return new ImportedEnsemble(theory, provenance, fields, forces, List.of(), List.of());
  }

  /**
   * The same fields with the warnings of their files and their reading, and those that the data
   * call for. A note on files that were left out does not make the import other work.
   */
  ImportedEnsemble checked(List<String> notes, List<Warning> ofReading, Listing listing) {
    List<Warning> ofFiles = listing.warnings();
    List<Warning> warnings = new ArrayList<>(ofFiles);
    warnings.addAll(ofReading);
    warnings.addAll(DataCheck.warnings(this));
    Provenance provenance = new Provenance(provenance().plan(), 0, histories(), warnings);
    List<String> codes =
        Stream.concat(ofFiles.stream().filter(Warning::isDoubt), ofReading.stream())
            .map(Warning::code)
            .toList();
    return new ImportedEnsemble(theory(), provenance, fields, forces, notes, codes);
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

  private boolean fitsAs(ForeignFields rival) {
    Provenance one = new Provenance(provenance().plan(), 0, List.of(rival.size()), List.of());
    try {
      return DataCheck.fits(
          new ImportedEnsemble(rival.theory(), one, rival::field, forces, notes, ofReading));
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
    List<String> notes = new ArrayList<>();
    notes.add(
        ForeignFiles.note(arrays, layout.describe(claim.links()))
            + (!claim.angles()
                ? ""
                : arrays.get(0).entry().numbers().complex()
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

  private static String digest(int count, IntFunction<float[]> fields, Progress progress) {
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
