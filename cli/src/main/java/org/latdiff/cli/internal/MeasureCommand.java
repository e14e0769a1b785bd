package org.latdiff.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.cli.internal.report.Commands;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.export.FieldTable;
import org.latdiff.io.internal.export.PyerrorsFile;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.theory.Theory;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.ResultsText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff measure}. */
@Command(name = "measure", description = "Estimate the observables of an ensemble, with errors.")
final class MeasureCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Parameters(
      arity = "1..*",
      paramLabel = "ENSEMBLE",
      description = "A directory that generate, import or sample wrote; or all its shards.")
  private List<Path> directories;

  @Option(names = "--json", description = "Print JSON instead of a table.")
  private boolean json;

  @Option(
      names = "--estimator",
      paramLabel = "NAME",
      description = "For a model's draws: reweighted (default), metropolis or raw.")
  private @Nullable String estimator;

  @Option(
      names = "--quality",
      description = "Add tau_int of the Metropolis chain, and in JSON also KL, R^2 and NFE.")
  private boolean quality;

  @Option(
      names = "--save-chain",
      paramLabel = "DIR",
      description = "Save the Metropolis chain as an unweighted ensemble.")
  private @Nullable Path chainDirectory;

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Save each field's observables and weight.")
  private @Nullable Path csv;

  @Option(
      names = "--pyerrors",
      paramLabel = "FILE.json.gz",
      description = "Save the estimates for pyerrors' load_json.")
  private @Nullable Path pyerrors;

  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    DiskEnsemble ensemble = DiskEnsemble.open(directories);
    Theory theory = ensemble.theory();
    Stream.of(csv, pyerrors).filter(Objects::nonNull).forEach(Disk::requireNew);
    if (pyerrors != null && (estimator != null || (csv != null && csv.equals(pyerrors)))) {
      throw new BadInputException(
          "--pyerrors saves the usual estimator's results in a file of its own; leave out"
              + " --estimator, and give it another name than --csv");
    }
    Estimator chosen =
        estimator == null
            ? Summary.usualEstimator(ensemble)
            : Text.choice("estimator", estimator, Estimator.class);
    Summary summary = Summary.of(ensemble, chosen, threads.count());
    Optional<Summary> chain =
        quality
            ? Optional.of(Summary.of(ensemble, Estimator.METROPOLIS, threads.count()))
            : Optional.empty();
    Console console = latdiff.console();
    if (chainDirectory != null) {
      new Stages(console, ensemble.provenance().seed(), threads.count())
          .resample(ensemble, chainDirectory);
    }
    if (csv != null) {
      FieldTable.write(ensemble, csv, threads.count());
    }
    if (pyerrors != null) {
      PyerrorsFile.write(ensemble, pyerrors, threads.count());
    }
    if (json) {
      console.out().print(ResultsJson.of(summary, chain, Commands::withFlags));
    } else {
      console.out().print(ResultsText.of(theory, Text.word(chosen), summary));
      chain.ifPresent(
          resampled ->
              console
                  .out()
                  .print(
                      Text.format(
                          "tau_int     %.2f   (the Metropolis chain's largest)\n",
                          resampled.largestTauInt())));
    }
    console.flush();
    summary.warnings().forEach(console::warn);
  }
}
