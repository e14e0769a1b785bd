package org.latdiff.report.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.spectrum.Scales;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.io.internal.store.ShippedModels;
import org.latdiff.settings.Settings;
import org.latdiff.variates.internal.Variates;
import org.latdiff.workflow.internal.Measuring;
import org.latdiff.workflow.internal.Run;

/**
 * One ensemble of a report.
 *
 * @param label what tables and legends call it
 * @param summary by the estimator that suits it, and perhaps improved
 * @param model the file that drew it, if that could be found
 */
record Source(
    String label,
    Path directory,
    DiskEnsemble ensemble,
    Summary summary,
    Scales scales,
    Optional<Path> model) {
  /** Measures an ensemble, and looks for its model at the given place and then beside it. */
  static Source open(Path directory, @Nullable Path givenModel, Settings settings, int threads) {
    DiskEnsemble ensemble = DiskEnsemble.open(directory);
    if (!ensemble.description().hasAction()) {
      throw new BadInputException(
          directory
              + " has an action outside latdiff, for which there is no report; use measure, and"
              + " plot its results");
    }
    String label = ensemble.provenance().plan().label();
    Summary summary;
    Scales scales;
    try (MeasuredTable table = MeasuredTable.of(ensemble, threads)) {
      Scales.Reader reader = new Scales.Reader(table);
      summary = measured(directory, table, settings, reader);
      scales = reader.scales(summary);
    }
    String digest = ensemble.request().path("model_sha256").asString("");
    Stream<Path> files = beside(directory).filter(file -> isModel(file) && hasDigest(file, digest));
    Stream<Path> known =
        Stream.concat(Stream.ofNullable(givenModel), ShippedModels.names().stream().map(Path::of))
            .filter(name -> ModelFile.open(name).digest().equals(digest));
    Optional<Path> model =
        digest.isEmpty() ? Optional.empty() : known.findFirst().or(files::findFirst);
    return new Source(label, directory, ensemble, summary, scales, model);
  }

  /** The draws of a run are improved unasked, as its results are. */
  private static Summary measured(
      Path directory, MeasuredTable table, Settings settings, Consumer<MeasuredTable> export) {
    Optional<Supplier<Variates>> basis = Measuring.basis(table.ensemble(), settings);
    return basis.isEmpty()
            && table.ensemble().isWeighted()
            && Files.exists(directory.resolveSibling(Run.SETTINGS))
        ? Improvement.ifPossible(table, export)
        : Improvement.ifAsked(table, basis, export);
  }

  /** All that lies in the same directory as a path. */
  static Stream<Path> beside(Path path) {
    Path parent = Objects.requireNonNullElse(path.normalize().getParent(), Path.of(""));
    return Files.isReadable(parent)
        ? Disk.names(parent).stream().map(parent::resolve)
        : Stream.empty();
  }

  static boolean isModel(Path file) {
    return file.toString().endsWith(".safetensors");
  }

  static boolean hasDigest(Path file, String digest) {
    return Files.isRegularFile(file) && Files.isReadable(file) && Disk.digest(file).equals(digest);
  }

  /** Whether it is a Markov chain that owes nothing to a model. */
  boolean isIndependentChain() {
    return ensemble.provenance().isChain()
        && !(ensemble.provenance().plan() instanceof Provenance.Resampled);
  }

  /** What tables and legends call its best estimates. */
  String bestLabel() {
    return label + (summary.plain().isPresent() ? ", improved" : "");
  }

  /** For telling two of one kind apart. */
  Source namedByDirectory() {
    return new Source(label + " (" + directory + ")", directory, ensemble, summary, scales, model);
  }
}
