package org.latdiff.diffusion.internal;

import java.util.List;
import java.util.Optional;
import org.latdiff.Warning;
import org.latdiff.network.internal.descent.LossCurve;

/**
 * How a model was trained. It holds no clock time, so that equal runs give equal files.
 *
 * @param fields the size of the training ensemble
 * @param updates the updates made
 * @param sitesSeen sites in all its batches, with those of any model that it started from
 * @param curve the mean loss over each of some equal stretches of the budget
 */
public record TrainingRecord(
    long seed,
    int fields,
    int updates,
    int batch,
    double learningRate,
    long sitesSeen,
    List<LossCurve.Point> curve,
    Optional<Polish> polish,
    List<Warning> warnings) {
  /**
   * The stage after score matching, which the rest of the record leaves out.
   *
   * @param sitesSeen sites in all its draws, with those of any model that it started from
   * @param steps those of the solver, at the end
   * @param curve the variance of log w
   * @param essBefore on fields that training left aside; the better weights of the two were kept
   */
  public record Polish(
      int updates,
      long sitesSeen,
      int steps,
      List<LossCurve.Point> curve,
      double essBefore,
      double essAfter) {
    /** Whether the model has the polished weights. */
    public boolean isKept() {
      return essAfter > essBefore;
    }
  }
}
