package org.latdiff.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.analysis.internal.Comparison;
import org.latdiff.io.internal.Disk;
import org.latdiff.io.internal.DiskEnsemble;
import org.latdiff.io.internal.OutputLock;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff run}. */
@Command(
    name = "run",
    description = "Generate, train, sample and measure, from a preset or a settings file.")
final class RunCommand implements Runnable {
  private static final String SETTINGS = "settings.toml";

  @ParentCommand private Latdiff latdiff;

  @Parameters(
      paramLabel = "PRESET|FILE.toml",
      description = "phi4-8, phi4-16, u1-8, u1-16, toy-symmetric, toy-broken, or a settings file.")
  private String source;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Directory for the results (default: runs/NAME).")
  private @Nullable Path output;

  @Option(names = "--seed", paramLabel = "N", description = "Replace the seed of the settings.")
  private @Nullable Long seed;

  @Option(
      names = "--updates",
      paramLabel = "N",
      description = "Replace the training budget, in updates.")
  private @Nullable Integer updates;

  @Option(
      names = "--minutes",
      paramLabel = "M",
      description = "Replace the training budget, in minutes.")
  private @Nullable Double minutes;

  @Option(
      names = "--show-settings",
      description = "Print the settings as a file to edit, and stop.")
  private boolean showSettings;

  @Mixin private ThreadsOption threads;

  @Override
  @SuppressWarnings("try")
  public void run() {
    RunSettings settings = RunSettings.load(source);
    settings.override(seed, updates, minutes);
    settings.check(threads.count());
    Console console = latdiff.console();
    if (showSettings) {
      console.out().print(settings.toToml());
      return;
    }
    Path directory = output != null ? output : Path.of("runs", RunSettings.nameOf(source));
    checkFree(directory, settings);
    try (OutputLock lock = OutputLock.onDirectory(directory)) {
      if (!Files.exists(directory.resolve(SETTINGS))) {
        Disk.writeAtomically(directory.resolve(SETTINGS), settings.toToml());
      }
      run(settings, directory, console);
    }
  }

  private void run(RunSettings settings, Path directory, Console console) {
    Path training = directory.resolve("training");
    Path model = directory.resolve("model.safetensors");
    Path samples = directory.resolve("samples");
    Stages stages = new Stages(console, settings.seed(), threads.count());
    stages.generate(
        settings.theory(), settings.generate().settings(), settings.generate().count(), training);
    stages.train(training, settings.training(), null, model);
    SampleOptions sample = settings.sample();
    stages.sample(model, sample::theory, sample.settings(), sample.count(), samples);

    Comparison comparison =
        Comparison.of(DiskEnsemble.open(samples), DiskEnsemble.open(training), threads.count());
    String table = ResultsText.of(comparison);
    Disk.writeAtomically(
        directory.resolve("results.txt"),
        table
            + comparison.warnings().stream()
                .map(line -> "\nwarning: " + line + "\n")
                .collect(Collectors.joining()));
    console.note("");
    console.out().print(table);
    console.flush();
    comparison.warnings().forEach(console::warn);
  }

  /** The directory must be empty, or hold a run with these very settings. */
  private static void checkFree(Path directory, RunSettings settings) {
    List<String> names = new ArrayList<>(Disk.names(directory));
    names.removeAll(List.of(OutputLock.SUFFIX, SETTINGS + Disk.PARTIAL));
    if (names.isEmpty()) {
      return;
    }
    if (!names.contains(SETTINGS)) {
      throw new BadInputException(
          directory
              + " holds other work ("
              + names.get(0)
              + "); choose a new or empty directory for -o");
    }
    if (!RunSettings.read(directory.resolve(SETTINGS)).toToml().equals(settings.toToml())) {
      throw new BadInputException(
          directory
              + " holds a run with other settings (see its "
              + SETTINGS
              + "); choose another -o, or delete it");
    }
  }
}
