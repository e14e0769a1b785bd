package org.latdiff.exchange.internal.fields;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.shape.PlainShape;
import org.latdiff.exchange.internal.sources.Listing;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Sums;

/** One array of fields whose action lies in another program, with any forces on them. */
public final class ExternalImport {
  private ExternalImport() {}

  /** Reads every value once, or refuses the array. */
  public static ImportedEnsemble read(
      List<Path> files, Settings settings, Scratch scratch, Progress progress) {
    Defaults.refuse(
        settings,
        "a named theory, in place of `geometry`",
        TheorySettings.THEORY,
        TheorySettings.COUPLINGS,
        ImportSettings.CONVENTION,
        ImportSettings.UNITS,
        ImportSettings.DIRECTION_AXIS,
        ImportSettings.SWAP_DIRECTIONS,
        ImportSettings.SITE_ORDER,
        ImportSettings.DIRECTION_ORDER,
        ImportSettings.AXES);
    SignsOfDraws draws = new SignsOfDraws();
    Listing listing = ForeignFiles.listed(files);
    List<ForeignFiles.Opened> arrays =
        ForeignFiles.open(listing, settings, entry -> 1, draws::inSameFile, scratch);
    if (arrays.size() > 1) {
      throw new BadInputException(
          "with `geometry` the fields must be one array; stack them, and save one file");
    }
    Entry entry = arrays.get(0).entry();
    PlainShape shape = PlainShape.of(entry.label(), entry.shape(), settings);
    Theory theory = shape.theory();
    ForeignFields all = new ForeignFields(arrays, shape.layout(), theory, 1, new int[0]);
    Selection kept = new Selection(all, List.of(1), settings);
    List<Warning> warnings = draws.judge(listing, kept, settings);
    shape.spins(kept::field, kept.size()).ifPresent(warnings::add);
    List<Long> tangent = NpyHeader.shape(Spaces.of(theory).tangentShape());
    Optional<IntFunction<double[]>> forces =
        settings
            .find(ImportSettings.FORCES)
            .map(file -> NumberArray.open(file, all.size(), Optional.of(tangent)))
            .map(array -> index -> array.row(kept.source(index)));
    if (Spaces.of(theory) instanceof VectorSites.Unit spins) {
      // A gradient by automatic differentiation has a radial part, which means nothing.
      forces =
          forces.map(
              own -> index -> spins.tangent(Sums.widened(kept.field(index)), own.apply(index)));
    }
    String reading = shape.layout().describe(Spaces.of(theory).isOnLinks());
    return ImportedEnsemble.digested(theory, 1, kept.lengths(), kept::field, forces, progress)
        .checked(List.of(ForeignFiles.note(arrays, reading)), warnings, listing);
  }
}
