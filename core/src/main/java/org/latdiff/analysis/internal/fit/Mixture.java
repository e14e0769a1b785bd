package org.latdiff.analysis.internal.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Sums;

/**
 * A normal distribution about the result of each fit, added with their weights. Its median and its
 * central 68% stand for the result (arXiv:2002.12347). A mean and a variance would be set by fits
 * at late times, whose errors grow faster than their weights fall.
 *
 * <p>Each has the width of the typical fit. The further noise of a late fit shows in its distance
 * from the others, and its own error would count that twice.
 */
record Mixture(List<Double> weights, List<Estimate> results) {
  /** The share of a normal distribution that lies below one error. */
  private static final double ONE_ERROR = 0.8413447460685429;

  double median() {
    return quantile(0.5);
  }

  /**
   * Fits that are all right still differ by chance, more than their median scatters. So of what
   * their spread adds to the variance, up to the variance of one fit, only half counts.
   */
  double error() {
    double whole = (quantile(ONE_ERROR) - quantile(1 - ONE_ERROR)) / 2;
    double added = StrictMath.pow(whole / width(), 2) - 1;
    return width() * Math.sqrt(1 + added - Math.min(added, 1) / 2);
  }

  /** How much each result moves the median: its share of the density there, with its own error. */
  double[] influences() {
    double median = median();
    double[] logs =
        IntStream.range(0, weights.size())
            .mapToDouble(
                i ->
                    StrictMath.log(weights.get(i) / results.get(i).error())
                        - StrictMath.pow(distance(median, i), 2) / 2)
            .toArray();
    double largest = Arrays.stream(logs).max().orElseThrow();
    double[] densities = Arrays.stream(logs).map(log -> StrictMath.exp(log - largest)).toArray();
    Sums.scale(1 / Sums.total(densities), densities, densities);
    return densities;
  }

  private double distance(double value, int i) {
    return (value - results.get(i).value()) / results.get(i).error();
  }

  /** The weighted median of the errors. */
  private double width() {
    double left = weights.stream().mapToDouble(Double::doubleValue).sum() / 2;
    for (int i :
        IntStream.range(0, weights.size())
            .boxed()
            .sorted(Comparator.comparingDouble(k -> results.get(k).error()))
            .toList()) {
      left -= weights.get(i);
      if (left <= 0) {
        return results.get(i).error();
      }
    }
    throw new IllegalStateException("no fit has any weight");
  }

  private double quantile(double share) {
    double width = width();
    double low = results.stream().mapToDouble(Estimate::value).min().orElseThrow() - 2 * width;
    double high = results.stream().mapToDouble(Estimate::value).max().orElseThrow() + 2 * width;
    while (high - low > Math.max(1e-9 * width, 4 * Math.ulp(Math.max(-low, high)))) {
      double middle = (low + high) / 2;
      double excess =
          IntStream.range(0, weights.size())
              .mapToDouble(
                  i ->
                      weights.get(i)
                          * (Erf.erfc((results.get(i).value() - middle) / (width * Math.sqrt(2)))
                                  / 2
                              - share))
              .sum();
      if (excess < 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
