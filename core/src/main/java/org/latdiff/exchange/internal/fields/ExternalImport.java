package org.latdiff.exchange.internal.fields;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.DataCheck;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.exchange.internal.shape.PlainShape;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Text;

/** One array of fields whose action lies in another program, with any forces on them. */
public final class ExternalImport {
  private ExternalImport() {}

  /** Reads every value once, or refuses the array. */
  public static ImportedEnsemble read(
      List<Path> files, Settings settings, Scratch scratch, Progress progress) {
    Stream.of(
            TheorySettings.THEORY,
            TheorySettings.COUPLINGS,
            ImportSettings.CONVENTION,
            ImportSettings.UNITS,
            ImportSettings.DIRECTION_AXIS,
            ImportSettings.SWAP_DIRECTIONS,
            ImportSettings.AXES)
        .forEach(
            setting ->
                Defaults.refuseUnless(
                    false, settings, setting, "a named theory, in place of `geometry`"));
    SignsOfDraws draws = new SignsOfDraws();
    List<ForeignFiles.Opened> arrays =
        files.stream()
            .flatMap(
                file ->
                    ForeignFiles.open(
                        file,
                        settings.find(ImportSettings.DATASET).orElse(null),
                        entry -> 1,
                        draws::inSameFile,
                        scratch)
                        .stream())
            .toList();
    if (arrays.size() > 1) {
      throw new BadInputException(
          "with `geometry` the fields must be one array; stack them, and save one file");
    }
    Entry entry = arrays.get(0).entry();
    PlainShape shape = PlainShape.of(entry.label(), entry.shape(), settings);
    Theory theory = shape.theory();
    ForeignFields all = new ForeignFields(arrays, shape.layout(), theory, 1, false);
    Selection kept = new Selection(all, settings);
    draws.around(files, all.size());
    List<Warning> warnings = new ArrayList<>(kept.warnings());
    draws.judge(kept, settings.get(ImportSettings.AS_CHAIN)).ifPresent(warnings::add);
    Optional<IntFunction<double[]>> forces =
        settings
            .find(ImportSettings.FORCES)
            .map(
                file ->
                    NumberArray.open(
                        file,
                        all.size(),
                        Optional.of(
                            Arrays.stream(Spaces.of(theory).tangentShape())
                                .asLongStream()
                                .boxed()
                                .toList())))
            .map(array -> index -> array.row(kept.source(index)));
    Provenance.Plan plan =
        new Provenance.Imported(1, ImportedEnsemble.digest(kept.size(), kept::field, progress));
    List<String> ofReading = warnings.stream().map(Warning::code).toList();
    warnings.addAll(
        DataCheck.warnings(
            new ImportedEnsemble(
                theory,
                new Provenance(plan, 0, kept.lengths(), List.of()),
                kept::field,
                forces,
                List.of(),
                List.of())));
    String note =
        Text.format(
            "read %s, of shape %s, as %s",
            entry.label(),
            NpyHeader.tuple(entry.shape()),
            shape.layout().describe(Spaces.of(theory).isOnLinks()));
    return new ImportedEnsemble(
        theory,
        new Provenance(plan, 0, kept.lengths(), warnings),
        kept::field,
        forces,
        List.of(note),
        ofReading);
  }
}
