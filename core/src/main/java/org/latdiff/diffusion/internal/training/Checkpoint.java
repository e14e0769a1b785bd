package org.latdiff.diffusion.internal.training;

import java.util.Optional;
import org.latdiff.internal.network.layers.Adam;
import org.latdiff.internal.network.layers.GaussNewton;

/**
 * All that training needs to go on as if it had never stopped.
 *
 * @param optimiser that of score matching, which keeps the unpolished weights
 * @param seconds the time spent so far, which counts against a budget in minutes
 */
public record Checkpoint(
    Adam optimiser, LossCurve.State curve, double seconds, Optional<Polish> polish) {
  /** The state of polishing, once it has begun. */
  public record Polish(GaussNewton optimiser, LossCurve.State curve, int updates, int steps) {}
}
