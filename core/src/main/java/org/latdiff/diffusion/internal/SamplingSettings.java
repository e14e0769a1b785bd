package org.latdiff.diffusion.internal;

import org.jspecify.annotations.Nullable;
import org.latdiff.internal.util.Require;

/**
 * What the user fixed about sampling.
 *
 * @param steps null for the fewest that make the solver's error small
 */
public record SamplingSettings(Solver solver, @Nullable Integer steps, Trace trace) {
  /** RK4 and the exact trace, with the steps left open. */
  public static final SamplingSettings USUAL = new SamplingSettings(Solver.RK4, null, Trace.EXACT);

  /** Refuses values out of range. */
  public SamplingSettings {
    if (steps != null) {
      Require.inRange("steps", steps, 1, 1_000_000);
    }
  }

  /** These settings with a fixed number of steps. */
  public SamplingSettings withSteps(int count) {
    return new SamplingSettings(solver, count, trace);
  }
}
