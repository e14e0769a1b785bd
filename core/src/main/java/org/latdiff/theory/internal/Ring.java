package org.latdiff.theory.internal;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Observable;

/**
 * Correlations round a periodic axis. They equal their mirror image, so half of them are measured.
 */
public final class Ring {
  /** A covariance grows as the square of the length, so a longer axis gets no correlator. */
  public static final int LONGEST = 512;

  private Ring() {}

  /** Whether an axis of this extent gets a correlator. */
  public static boolean suits(int extent) {
    return extent >= 2 && extent <= LONGEST;
  }

  /** An entry for each separation, from those for up to half the extent. */
  public static Correlator unfolded(String name, int extent, IntFunction<Observable> half) {
    return Correlator.of(
        name,
        IntStream.range(0, extent).mapToObj(t -> half.apply(Math.min(t, extent - t))).toList());
  }

  /** Adds factor · Σ a(x) a(x + r) to each sums[r], for r up to half the length. */
  public static void addProducts(double factor, double[] a, double[] sums) {
    for (int r = 0; r <= a.length / 2; r++) {
      double sum = 0;
      for (int x = 0; x < a.length; x++) {
        sum += a[x] * a[x + r < a.length ? x + r : x + r - a.length];
      }
      sums[r] += factor * sum;
    }
  }
}
