package org.latdiff.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.latdiff.analysis.internal.Estimator;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.DiskEnsemble;
import org.latdiff.theory.Theory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff measure}. */
@Command(name = "measure", description = "Estimate the observables of an ensemble, with errors.")
final class MeasureCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Parameters(paramLabel = "ENSEMBLE", description = "A directory that generate or sample wrote.")
  private Path directory;

  @Option(names = "--json", description = "Print JSON instead of a table.")
  private boolean json;

  @Option(
      names = "--estimator",
      paramLabel = "NAME",
      description = "For a model's draws: reweighted (default), metropolis or raw.")
  private @Nullable String estimator;

  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    DiskEnsemble ensemble = DiskEnsemble.open(directory);
    Theory theory = ensemble.theory();
    Estimator chosen =
        estimator == null
            ? Estimator.usualFor(ensemble)
            : Text.choice("estimator", estimator, Estimator.class);
    Summary summary = chosen.summarise(ensemble, theory.observables(), threads.count());
    Console console = latdiff.console();
    console
        .out()
        .print(json ? ResultsJson.of(summary) : ResultsText.of(theory, Text.word(chosen), summary));
    console.flush();
    summary.warnings().forEach(console::warn);
  }
}
