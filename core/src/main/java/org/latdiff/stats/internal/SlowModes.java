package org.latdiff.stats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latdiff.stats.Estimate;

/**
 * Correlation that Wolff's window misses. The window closes early on a slow mode of small
 * amplitude, as when several chains write to one file, and on lags at which gaps leave no pair.
 * Means over bins suppress the fast modes, and so lay the slow one bare.
 */
final class SlowModes {
  /** Noise passes this many standard errors three times in 10⁵. */
  private static final double SIGNIFICANT = 4;

  /** An error that would grow by less stays as other programs give it. */
  private static final double LEAST_WIDENING = 1.1;

  private static final int NARROWEST_BIN = 8;
  private static final int FEWEST_BINS = 16;

  private SlowModes() {}

  /**
   * The estimate as it is, or with the larger error that a slow mode calls for.
   *
   * @param replicas with any gaps closed up, which leaves the variance of their sum as it is
   */
  static Estimate included(Estimate first, List<double[]> replicas, boolean hadGaps) {
    double count = size(replicas);
    int longest = replicas.stream().mapToInt(replica -> replica.length).max().orElse(0);
    Estimate best = hadGaps ? wider(first, new Autocovariance(replicas), count, 1, count) : first;
    List<double[]> bins = replicas;
    int width = 1;
    int factor = Math.max(NARROWEST_BIN, best.window().orElseThrow());
    while (longest / width / factor >= FEWEST_BINS) {
      bins = binned(bins, factor);
      width *= factor;
      Autocovariance gamma = new Autocovariance(bins);
      // Bins that lie two apart hold no pair within the window, so they should be independent.
      if (gamma.at(2) > SIGNIFICANT * gamma.at(0) / Math.sqrt(size(bins))) {
        best = wider(best, gamma, size(bins), width, count);
      }
      factor = Math.max(3, best.window().orElseThrow() / width);
    }
    return best;
  }

  private static Estimate wider(
      Estimate known, Autocovariance gamma, double bins, int width, double count) {
    Estimate binned = gamma.windowed(known.value(), bins);
    double ratio = binned.error() * Math.sqrt(bins * width / count) / known.error();
    return ratio > LEAST_WIDENING
        ? Estimate.ofChain(
            known.value(),
            ratio * known.error(),
            ratio * ratio * known.tauInt().orElseThrow(),
            width * binned.window().orElseThrow())
        : known;
  }

  private static double size(List<double[]> replicas) {
    return replicas.stream().mapToInt(replica -> replica.length).sum();
  }

  /** The means of whole bins. A replica that fills none is left out. */
  private static List<double[]> binned(List<double[]> replicas, int width) {
    List<double[]> binned = new ArrayList<>();
    for (double[] replica : replicas) {
      double[] means = new double[replica.length / width];
      Arrays.setAll(means, bin -> mean(replica, bin * width, (bin + 1) * width));
      if (means.length > 0) {
        binned.add(means);
      }
    }
    return binned;
  }

  static double mean(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum / (to - from);
  }
}
