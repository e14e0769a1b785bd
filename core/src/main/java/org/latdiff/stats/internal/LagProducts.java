package org.latdiff.stats.internal;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.transform.DftNormalization;
import org.hipparchus.transform.FastFourierTransformer;
import org.hipparchus.transform.TransformType;

/** Σ a_i a_(i+lag) over some series, for lags that are asked for in rising order. */
final class LagProducts {
  /** Most windows end before this lag; past it, Fourier transforms are cheaper. */
  private static final int DIRECT_LAGS = 48;

  private final List<double[]> series;
  private final int longest;
  private double[] known = {};

  LagProducts(List<double[]> series) {
    this.series = series;
    this.longest = series.stream().mapToInt(one -> one.length).max().orElse(0);
  }

  double at(int lag) {
    if (lag <= DIRECT_LAGS || lag >= longest) {
      return direct(lag);
    }
    if (lag >= known.length) {
      known = upTo(2 * Integer.highestOneBit((int) Math.min(longest, 16L * lag)));
    }
    return known[lag];
  }

  private double direct(int lag) {
    double even = 0;
    double odd = 0;
    for (double[] a : series) {
      int i = lag;
      for (; i + 1 < a.length; i += 2) {
        even += a[i] * a[i - lag];
        odd += a[i + 1] * a[i + 1 - lag];
      }
      even += i < a.length ? a[i] * a[i - lag] : 0;
    }
    return even + odd;
  }

  /**
   * Each block meets itself and the next, so the transforms stay in cache however long the series.
   * Padded to twice its length, the next block's transform is only a sign (−1)^k away from its
   * place.
   */
  private double[] upTo(int block) {
    double[][] sum = new double[2][2 * block];
    for (double[] a : series) {
      double[][] before = new double[2][2 * block];
      for (long start = 0; start < a.length; start += block) {
        double[][] now = new double[2][2 * block];
        System.arraycopy(a, (int) start, now[0], 0, (int) Math.min(block, a.length - start));
        FastFourierTransformer.transformInPlace(
            now, DftNormalization.STANDARD, TransformType.FORWARD);
        for (int k = 0; k < 2 * block; k++) {
          int sign = k % 2 == 0 ? 1 : -1;
          sum[0][k] +=
              now[0][k] * now[0][k]
                  + now[1][k] * now[1][k]
                  + sign * (before[0][k] * now[0][k] + before[1][k] * now[1][k]);
          sum[1][k] += sign * (before[0][k] * now[1][k] - before[1][k] * now[0][k]);
        }
        before = now;
      }
    }
    FastFourierTransformer.transformInPlace(sum, DftNormalization.STANDARD, TransformType.INVERSE);
    return Arrays.copyOf(sum[0], block);
  }
}
