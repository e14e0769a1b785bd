package org.latdiff.cli.internal;

import picocli.CommandLine.Option;

/** The flag of every command that draws random numbers. */
final class SeedOption {
  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of the random numbers (default: 1).")
  private long seed = 1;

  long value() {
    return seed;
  }
}
