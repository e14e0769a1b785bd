package org.latdiff.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.latdiff.analysis.internal.Comparison;
import org.latdiff.workflow.internal.results.ResultsText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff run}. */
@Command(
    name = "run",
    description = "Generate, train, sample, measure and report, from a preset or a settings file.")
final class RunCommand implements Runnable {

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

  @Mixin private RunOverrides overrides;

  @Option(
      names = "--show-settings",
      description = "Print the settings as a file to edit, and stop.")
  private boolean showSettings;

  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    RunSettings settings = RunSettings.load(source);
    overrides.applyTo(settings);
    settings.check(threads.count());
    Console console = latdiff.console();
    if (showSettings) {
      console.out().print(settings.toToml());
      return;
    }
    Path directory = output != null ? output : Path.of("runs", RunSettings.nameOf(source));
    Comparison comparison = new Pipeline(settings, directory, console, threads.count()).run();
    console.note("");
    console.out().print(ResultsText.of(comparison));
    console.flush();
    comparison.warnings().forEach(console::warn);
  }
}
