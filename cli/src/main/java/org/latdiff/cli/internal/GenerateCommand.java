package org.latdiff.cli.internal;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff generate}. */
@Command(name = "generate", description = "Generate an ensemble by self-tuning hybrid Monte Carlo.")
final class GenerateCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;
  @Mixin private TheoryOptions theory;
  @Mixin private GenerateOptions options;

  @Mixin private OutputOptions output;

  @Mixin private SeedOption seed;
  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    Stages stages = new Stages(latdiff.console(), seed.value(), threads.count());
    output.deliver(stages, stages.generation(theory.theory(), options.settings(), options.count()));
  }
}
