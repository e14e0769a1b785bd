package org.latdiff.cli;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff generate}. */
@Command(name = "generate", description = "Generate an ensemble by self-tuning hybrid Monte Carlo.")
final class GenerateCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;
  @Mixin private TheoryOptions theory;
  @Mixin private GenerateOptions options;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "Directory for the ensemble.")
  private Path output = Path.of("");

  @Mixin private SeedOption seed;
  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    new Stages(latdiff.console(), seed.value(), threads.count())
        .generate(theory.theory(), options.settings(), options.count(), output);
  }
}
