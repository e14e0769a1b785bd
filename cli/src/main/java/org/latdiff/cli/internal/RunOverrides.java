package org.latdiff.cli.internal;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that replace settings of a run. */
final class RunOverrides {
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

  void applyTo(RunSettings settings) {
    settings.override(seed, updates, minutes);
  }
}
