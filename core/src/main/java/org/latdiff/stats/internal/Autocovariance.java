package org.latdiff.stats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Sums;

/**
 * Γ(t) of a series in replicas, each centred on its own mean. A NaN is a gap, and joins no pair.
 */
public final class Autocovariance {
  /** Wolff's S, the assumed ratio of the slowest time to τ_int. */
  private static final double WINDOW_FACTOR = 2;

  private final LagProducts products;
  private final @Nullable LagProducts pairs;
  private final int[] lengths;

  /** Takes a copy of the replicas. */
  public Autocovariance(List<double[]> replicas) {
    List<double[]> deviations = new ArrayList<>();
    boolean gaps = false;
    for (double[] replica : replicas) {
      double[] present = withoutGaps(replica);
      double mean = Sums.mean(present);
      gaps |= present.length < replica.length;
      double[] centred = new double[replica.length];
      Arrays.setAll(centred, i -> Double.isNaN(replica[i]) ? 0 : replica[i] - mean);
      deviations.add(centred);
    }
    this.products = new LagProducts(deviations);
    this.pairs =
        gaps ? new LagProducts(replicas.stream().map(Autocovariance::presence).toList()) : null;
    this.lengths = replicas.stream().mapToInt(replica -> replica.length).toArray();
  }

  private static double[] presence(double[] replica) {
    return Arrays.stream(replica).map(value -> Double.isNaN(value) ? 0 : 1).toArray();
  }

  static double[] withoutGaps(double[] replica) {
    return Double.isNaN(Sums.total(replica))
        ? Arrays.stream(replica).filter(value -> !Double.isNaN(value)).toArray()
        : replica;
  }

  /** The mean of δ_i δ_(i+lag) over all pairs within a replica; 0 if there is none. */
  public double at(int lag) {
    double count =
        pairs != null
            ? Math.rint(pairs.at(lag))
            : Arrays.stream(lengths).mapToDouble(length -> Math.max(0, length - lag)).sum();
    return count < 1 ? 0 : products.at(lag) / count;
  }

  /** The mean of so many values, with the error that Wolff's window gives it. */
  Estimate windowed(double mean, double count) {
    int widest = longest() / 2 - 1;
    double variance = at(0);
    double sum = 0.5;
    int window = 0;
    do {
      window++;
      sum += at(window) / variance;
    } while (window < widest && !isWideEnough(window, sum, count));
    // The factor undoes the bias from subtracting the sample mean.
    double tauInt = Math.max(0.5, sum) * (1 + (2 * window + 1) / count) / (1 + 1 / count);
    double error = Math.sqrt(2 * tauInt * variance * (1 + 1 / count) / count);
    return Estimate.ofChain(mean, error, tauInt, window);
  }

  /** Whether the truncation error has fallen below the noise that a wider window would add. */
  private static boolean isWideEnough(int window, double sum, double count) {
    if (sum <= 0.5) {
      return true;
    }
    double tau = WINDOW_FACTOR / StrictMath.log((2 * sum + 1) / (2 * sum - 1));
    return StrictMath.exp(-window / tau) < tau / Math.sqrt(window * count);
  }

  boolean hasGaps() {
    return pairs != null;
  }

  /** The places in the longest replica, gaps included. */
  int longest() {
    return Arrays.stream(lengths).max().orElse(0);
  }
}
