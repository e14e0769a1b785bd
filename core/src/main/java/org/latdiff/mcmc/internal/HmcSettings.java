package org.latdiff.mcmc.internal;

import org.jspecify.annotations.Nullable;
import org.latdiff.internal.util.Require;

/**
 * What the user fixed about an HMC run. Whatever is null is tuned.
 *
 * @param plain whether to leave out the moves between sectors
 * @param steps leapfrog steps in a trajectory
 * @param thermalisation trajectories discarded at the start of each chain
 * @param thinning trajectories between kept fields
 */
public record HmcSettings(
    boolean plain,
    @Nullable Integer steps,
    @Nullable Double stepSize,
    @Nullable Integer chains,
    @Nullable Integer thermalisation,
    @Nullable Integer thinning) {

  /** Everything tuned, with moves between sectors. */
  public static final HmcSettings AUTOMATIC = new HmcSettings(false, null, null, null, null, null);

  /** Refuses values out of range. */
  public HmcSettings {
    if (steps != null) {
      Require.inRange("steps", steps, 1, 100_000);
    }
    if (stepSize != null) {
      Require.positive("step-size", stepSize);
    }
    if (chains != null) {
      Require.inRange("chains", chains, 1, 1_000_000);
    }
    if (thermalisation != null) {
      Require.inRange("thermalisation", thermalisation, 0, Integer.MAX_VALUE);
    }
    if (thinning != null) {
      Require.positive("thinning", thinning);
    }
  }

  /** These settings with a fixed integrator and no other moves. */
  public HmcSettings withPlainLeapfrog(int newSteps, double newStepSize) {
    return new HmcSettings(true, newSteps, newStepSize, chains, thermalisation, thinning);
  }

  /** These settings with a fixed thinning. */
  public HmcSettings withThinning(int newThinning) {
    return new HmcSettings(plain, steps, stepSize, chains, thermalisation, newThinning);
  }
}
