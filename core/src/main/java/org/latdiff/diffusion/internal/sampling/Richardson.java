package org.latdiff.diffusion.internal.sampling;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.util.internal.Sums;

/**
 * Measures the solver's error in log w by solving the same paths again with half the step.
 *
 * <p>The integrated divergence is the density of the continuous flow, not of the steps taken, so
 * this is an error that reweighting cannot remove.
 */
final class Richardson {
  private static final int FEWEST_STEPS = 8;
  private static final int MOST_EVALUATIONS = 1024;

  /** The error allowed, as a share of the spread of log w: that of log Z from 16000 draws. */
  private static final double TOLERANCE = 0.008;

  /** The spread of log w counts as lying in this range, so that neither extreme sets the steps. */
  static final double LEAST_SPREAD = 0.02;

  private static final double MOST_SPREAD = 1;

  private final RungeKutta solver;
  private final double leastSpread;
  private final IntFunction<double[]> solution;
  private final Map<Integer, double[]> logWeightsBySteps = new HashMap<>();

  /** With log w of each path for a number of steps, whose spread counts as at least this. */
  Richardson(RungeKutta solver, double leastSpread, IntFunction<double[]> solution) {
    this.leastSpread = leastSpread;
    this.solver = solver;
    this.solution = solution;
  }

  /** The first of 8, 12, 16, 24, 32, … steps at which the error is small, or the last. */
  int fewestSufficientSteps() {
    int steps = FEWEST_STEPS;
    while (!isSmall(steps) && steps * solver.stages() < MOST_EVALUATIONS) {
      steps += Integer.highestOneBit(steps) / 2;
    }
    return steps;
  }

  private boolean isSmall(int steps) {
    double[] errors = errors(steps);
    double allowed =
        TOLERANCE
            * Math.max(leastSpread, Math.min(MOST_SPREAD, Sums.spread(logWeights(2 * steps))));
    // Scatter biases an observable only as far as the two are correlated, so it may be larger.
    return Math.abs(Sums.mean(errors)) <= allowed
        && Sums.spread(errors) <= 3 * allowed
        && Math.abs(Sums.dot(weights(steps), errors)) <= allowed + uncertainty(steps);
  }

  /**
   * The error at this many steps. A path shifts log Z in proportion to its weight, so the bias is a
   * weighted mean, and it includes what so few paths leave unknown.
   */
  SolverError at(int steps) {
    double[] errors = errors(steps);
    double mean = Sums.dot(weights(steps), errors);
    return new SolverError(
        steps,
        Math.copySign(StrictMath.hypot(mean, uncertainty(steps)), mean),
        Sums.spread(errors));
  }

  /** How many paths of equal weight these are worth. */
  double effectiveCount(int steps) {
    double[] weights = weights(steps);
    return 1 / Sums.dot(weights, weights);
  }

  private double uncertainty(int steps) {
    return Sums.spread(errors(steps)) / Math.sqrt(effectiveCount(steps));
  }

  private double[] errors(int steps) {
    double[] errors = logWeights(steps).clone();
    Sums.addScaled(-1, logWeights(2 * steps), errors);
    Sums.scale(1 / (1 - 1.0 / (1 << solver.order())), errors, errors);
    return errors;
  }

  /** They add up to 1. */
  private double[] weights(int steps) {
    double[] logs = logWeights(2 * steps);
    double largest = Arrays.stream(logs).max().orElseThrow();
    double[] weights = Arrays.stream(logs).map(log -> StrictMath.exp(log - largest)).toArray();
    Sums.scale(1 / Sums.total(weights), weights, weights);
    return weights;
  }

  double[] logWeights(int steps) {
    return logWeightsBySteps.computeIfAbsent(steps, solution::apply);
  }
}
