package org.latdiff.cli.internal;

import org.jspecify.annotations.Nullable;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.settings.Settings;
import picocli.CommandLine.Option;

/** The flags of HMC, and the [generate] table of a settings file. */
final class GenerateOptions {
  @Option(names = "-n", paramLabel = "N", description = "Fields to keep (default: 16384).")
  private int count = 16_384;

  @Option(
      names = "--plain",
      description = "HMC alone: no sign flips, clusters or instanton shifts.")
  private boolean plain;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Leapfrog steps (default: for a trajectory of length 1).")
  private @Nullable Integer steps;

  @Option(
      names = "--step-size",
      paramLabel = "X",
      description = "Leapfrog step (default: tuned to accept 80%%).")
  private @Nullable Double stepSize;

  @Option(
      names = "--chains",
      paramLabel = "N",
      description = "Independent chains (default: one for 512 fields).")
  private @Nullable Integer chains;

  @Option(
      names = "--thermalisation",
      paramLabel = "N",
      description = "Trajectories each chain discards (default: measured).")
  private @Nullable Integer thermalisation;

  @Option(
      names = "--thinning",
      paramLabel = "N",
      description = "Trajectories between kept fields (default: 2 tau_int).")
  private @Nullable Integer thinning;

  int count() {
    return count;
  }

  Settings settings() {
    Settings settings = SettingsTable.of(this, HmcJob.OF_CHAINS);
    HmcJob.check(settings, count);
    return settings;
  }
}
