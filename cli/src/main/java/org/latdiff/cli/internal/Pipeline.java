package org.latdiff.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.latdiff.analysis.internal.Comparison;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.cli.internal.report.Commands;
import org.latdiff.cli.internal.report.Report;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.OutputLock;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.ResultsText;

/** Generate, train, sample, measure and report, in one directory that keeps its settings. */
record Pipeline(RunSettings settings, Path directory, Console console, int threads) {
  static final String SETTINGS = "settings.toml";
  static final String RESULTS = "results.json";

  @SuppressWarnings("try")
  Comparison run() {
    checkFree();
    try (OutputLock lock = OutputLock.onDirectory(directory)) {
      if (!Files.exists(directory.resolve(SETTINGS))) {
        Disk.writeAtomically(directory.resolve(SETTINGS), settings.toToml());
      }
      return stages();
    }
  }

  private Comparison stages() {
    Path training = directory.resolve("training");
    Path model = directory.resolve("model.safetensors");
    Path samples = directory.resolve("samples");
    Stages stages = new Stages(console, settings.seed(), threads);
    stages.generate(
        settings.theory(), settings.generate().settings(), settings.generate().count(), training);
    stages.train(training, settings.training(), null, model);
    SampleOptions sample = settings.sample();
    stages.sample(model, sample::theory, sample.settings(), sample.count(), samples);
    Comparison comparison =
        Comparison.of(DiskEnsemble.open(samples), DiskEnsemble.open(training), threads);
    String warnings =
        comparison.warnings().stream()
            .map(line -> "\nwarning: " + Commands.withFlags(line.text()) + "\n")
            .collect(Collectors.joining());
    Disk.writeAtomically(directory.resolve("results.txt"), ResultsText.of(comparison) + warnings);
    Report.of(List.of(samples, training), model, threads)
        .madeBy(Commands.line("run", directory.resolve(SETTINGS).toString(), "-o", "again"))
        .write(directory.resolve("report.html"), console);
    Summary exact = comparison.reweighted();
    Disk.writeAtomically(
        directory.resolve(RESULTS),
        ResultsJson.of(
            new Summary(exact.size(), exact.estimates(), exact.weights(), comparison.warnings()),
            Optional.empty(),
            Commands::withFlags));
    return comparison;
  }

  /** The directory must be empty, or hold a run with these very settings. */
  void checkFree() {
    if (!Files.exists(directory.resolve(SETTINGS))) {
      Disk.requireOwn(directory, Disk.names(directory), (SETTINGS + Disk.PARTIAL)::equals);
    } else if (!RunSettings.read(directory.resolve(SETTINGS)).toToml().equals(settings.toToml())) {
      throw Disk.otherWork(directory, "a run with other settings: see its " + SETTINGS);
    }
  }
}
