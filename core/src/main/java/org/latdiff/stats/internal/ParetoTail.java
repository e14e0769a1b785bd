package org.latdiff.stats.internal;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;

/**
 * The shape k̂ of a generalised Pareto distribution fitted to the largest weights, as in Pareto
 * smoothed importance sampling. Moments of order above 1/k do not exist.
 */
public final class ParetoTail {
  private static final int SHORTEST_TAIL = 10;

  /**
   * The shape has no scale, and finds a tail in weights that are all but equal. It counts only if
   * some weight is this many times their mean.
   */
  private static final double UNEVEN = 4;

  private final int samples;
  private final int tailLength;

  /** The tail and, at the head of the queue, the threshold just below it. */
  private final PriorityQueue<Double> largest = new PriorityQueue<>();

  /** An empty tail for this many samples. */
  public ParetoTail(int samples) {
    this(samples, (int) Math.min(samples / 5.0, 3 * Math.sqrt(samples)));
  }

  ParetoTail(int samples, int tailLength) {
    this.samples = samples;
    this.tailLength = tailLength;
  }

  /** Above this k̂, means of this many weights are unreliable: Vehtari et al., arXiv:1507.02646. */
  public double threshold() {
    return Math.min(1 - 1 / StrictMath.log10(samples), 0.7);
  }

  /** k̂, if it is above the threshold and the weights, whose mean has this log, are uneven. */
  public OptionalDouble heavyShape(double logMeanWeight) {
    boolean uneven = largest.stream().anyMatch(log -> log - logMeanWeight > StrictMath.log(UNEVEN));
    return shape().stream().filter(shape -> uneven && shape > threshold()).findAny();
  }

  /** How many of the largest it fits. */
  int length() {
    return tailLength;
  }

  /** Offers one sample. */
  public void add(double logWeight) {
    largest.add(logWeight);
    if (largest.size() > tailLength + 1) {
      largest.remove();
    }
  }

  /** k̂, unless the samples are too few or their largest weights are tied. */
  public OptionalDouble shape() {
    if (Math.min(tailLength, largest.size() - 1) < SHORTEST_TAIL) {
      return OptionalDouble.empty();
    }
    double[] logs = largest.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    double top = logs[logs.length - 1];
    // The floor keeps a tail that spans hundreds of e-folds from underflowing into ties.
    DoubleUnaryOperator weight =
        log -> StrictMath.exp(Math.max(log - top, -600 + (log - logs[0]) / (top - logs[0])));
    double[] excess =
        Arrays.stream(logs, 1, logs.length)
            .map(log -> weight.applyAsDouble(log) - weight.applyAsDouble(logs[0]))
            .toArray();
    double shape = fit(excess);
    return Double.isFinite(shape) ? OptionalDouble.of(shape) : OptionalDouble.empty();
  }

  /** Zhang and Stephens' estimate: θ = −k/σ is averaged over a grid, by its profile likelihood. */
  private static double fit(double[] sorted) {
    int n = sorted.length;
    int points = 30 + (int) Math.sqrt(n);
    double quartile = sorted[(int) (n / 4.0 + 0.5) - 1];
    WeightedSums posterior = new WeightedSums(1);
    for (int j = 1; j <= points; j++) {
      double theta = 1 / sorted[n - 1] + (1 - Math.sqrt(points / (j - 0.5))) / (3 * quartile);
      double k = shapeAt(theta, sorted);
      posterior.add(n * (StrictMath.log(-theta / k) - k - 1), theta);
    }
    double theta = posterior.estimate(FunctionOfMeans.MEAN).value();
    // A weak prior, worth ten samples at ½, steadies short tails.
    return (n * shapeAt(theta, sorted) + 10 * 0.5) / (n + 10);
  }

  private static double shapeAt(double theta, double[] excess) {
    return Arrays.stream(excess).map(x -> StrictMath.log1p(-theta * x)).sum() / excess.length;
  }
}
