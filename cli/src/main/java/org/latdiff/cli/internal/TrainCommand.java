package org.latdiff.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff train}. */
@Command(name = "train", description = "Train a diffusion model on an ensemble.")
final class TrainCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Parameters(paramLabel = "ENSEMBLE", description = "A directory that generate wrote.")
  private Path ensemble;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "File for the model, such as model.safetensors.")
  private Path output = Path.of("");

  @Mixin private TrainOptions options;

  @Option(
      names = "--from",
      paramLabel = "MODEL",
      description = "Start from this model of the same theory.")
  private @Nullable Path from;

  @Mixin private SeedOption seed;
  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    new Stages(latdiff.console(), seed.value(), threads.count())
        .train(ensemble, options.settings(), from, output);
  }
}
