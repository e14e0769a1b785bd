package org.latdiff.network.internal.descent;

import java.util.Optional;

/**
 * All that training needs to go on as if it had never stopped.
 *
 * @param optimiser that of score matching, which keeps the unpolished weights
 * @param axes the state of SOAP; empty for Adam alone
 * @param seconds the time spent so far, which counts against a budget in minutes
 */
@SuppressWarnings("ArrayRecordComponent")
public record Checkpoint(
    Adam optimiser, float[] axes, LossCurve curve, double seconds, Optional<Polish> polish) {
  /** The state of polishing, once it has begun. */
  public record Polish(GaussNewton optimiser, LossCurve curve, int updates, int steps) {
    /** Before the first update of these weights, with at least this many of the solver's steps. */
    public static Polish from(float[] weights, int steps) {
      return new Polish(
          new GaussNewton(weights.clone(), new float[weights.length]), LossCurve.EMPTY, 0, steps);
    }
  }
}
