package org.latdiff.stats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.transform.DftNormalization;
import org.hipparchus.transform.FastFourierTransformer;
import org.hipparchus.transform.TransformType;
import org.jspecify.annotations.Nullable;
import org.latdiff.internal.util.Sums;

/** Γ(t) of a series in replicas, each centred on its own mean. */
public final class Autocovariance {
  /** Most windows end before this lag; past it, one FFT of everything is cheaper. */
  private static final int DIRECT_LAGS = 200;

  private final List<double[]> deviations = new ArrayList<>();
  private double @Nullable [] allProducts;

  /** Takes a copy of the replicas. */
  public Autocovariance(List<double[]> replicas) {
    for (double[] replica : replicas) {
      double[] centred = replica.clone();
      Sums.centre(centred);
      deviations.add(centred);
    }
  }

  /** The mean of δ_i δ_(i+lag) over all pairs within a replica; 0 if there is none. */
  public double at(int lag) {
    long pairs = deviations.stream().mapToLong(replica -> Math.max(0, replica.length - lag)).sum();
    if (pairs == 0) {
      return 0;
    }
    if (lag <= DIRECT_LAGS) {
      return productsAt(lag) / (double) pairs;
    }
    if (allProducts == null) {
      allProducts = productsAtEveryLag();
    }
    return allProducts[lag] / (double) pairs;
  }

  private double productsAt(int lag) {
    double sum = 0;
    for (double[] replica : deviations) {
      for (int i = lag; i < replica.length; i++) {
        sum += replica[i] * replica[i - lag];
      }
    }
    return sum;
  }

  private double[] productsAtEveryLag() {
    double[] sums = new double[deviations.stream().mapToInt(r -> r.length).max().orElse(0)];
    for (double[] replica : deviations) {
      // Zeros to twice the length keep the circular correlation from wrapping.
      int padded = Integer.highestOneBit(2 * replica.length - 1) * 2;
      double[][] data = {Arrays.copyOf(replica, padded), new double[padded]};
      FastFourierTransformer.transformInPlace(
          data, DftNormalization.STANDARD, TransformType.FORWARD);
      for (int k = 0; k < padded; k++) {
        data[0][k] = data[0][k] * data[0][k] + data[1][k] * data[1][k];
        data[1][k] = 0;
      }
      FastFourierTransformer.transformInPlace(
          data, DftNormalization.STANDARD, TransformType.INVERSE);
      for (int lag = 0; lag < replica.length; lag++) {
        sums[lag] += data[0][lag];
      }
    }
    return sums;
  }
}
