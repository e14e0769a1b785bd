package org.latdiff.cli.internal;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff sample}. */
@Command(
    name = "sample",
    description = "Draw independent fields from a model, each with its log q.")
final class SampleCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Parameters(
      paramLabel = "MODEL",
      description = "A file that train wrote, or a name from 'latdiff models'.")
  private Path model;

  @Mixin private OutputOptions output;

  @Mixin private SampleOptions options;
  @Mixin private SeedOption seed;
  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    Stages stages = new Stages(latdiff.console(), seed.value(), threads.count());
    output.deliver(
        stages, stages.sampling(model, options::theory, options.settings(), options.count()));
  }
}
