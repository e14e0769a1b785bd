package org.latdiff.report.internal.figure;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.latdiff.util.internal.Sums;

/** Equal bins for histograms. */
public record Bins(double from, double width, int count) {
  /** Bins that hold all the values; one for each whole number, if there are only a few such. */
  public static Bins over(int count, double[]... samples) {
    DoubleSummaryStatistics all =
        Arrays.stream(samples).flatMapToDouble(Arrays::stream).summaryStatistics();
    double span = all.getMax() - all.getMin();
    if (span == 0
        || (span <= 2 * count
            && Arrays.stream(samples)
                .flatMapToDouble(Arrays::stream)
                .allMatch(v -> v == Math.rint(v)))) {
      return new Bins(all.getMin() - 1.5, 1, (int) span + 3);
    }
    return new Bins(all.getMin(), span / count, count);
  }

  /** The middle of each bin. */
  public double[] centres() {
    return Series.range(from + width / 2, from + width * (count - 0.5), count);
  }

  /** The bin of a value; the nearest if it lies outside. */
  public int of(double value) {
    return Math.max(0, Math.min(count - 1, (int) ((value - from) / width)));
  }

  /** The outline of the normalised histogram. */
  public Series outline(String name, int colour, double[] values) {
    return Series.of(
        name,
        Series.Style.STEPS,
        colour,
        centres(),
        weighted(name, colour, values, new double[values.length]).y());
  }

  /** The normalised histogram of independent weighted draws, with errors. */
  public Series weighted(String name, int colour, double[] values, double[] logWeights) {
    double largest = Arrays.stream(logWeights).max().orElse(0);
    double[] sums = new double[count];
    double[] squares = new double[count];
    for (int i = 0; i < values.length; i++) {
      double weight = Math.exp(logWeights[i] - largest);
      sums[of(values[i])] += weight;
      squares[of(values[i])] += weight * weight;
    }
    double total = Sums.total(sums);
    double allSquares = Sums.total(squares);
    double[] errors = new double[count];
    for (int bin = 0; bin < count; bin++) {
      double share = sums[bin] / total;
      errors[bin] =
          Math.sqrt(Math.max(0, squares[bin] * (1 - 2 * share) + allSquares * share * share))
              / (total * width);
      sums[bin] = share / width;
    }
    return new Series(name, Series.Style.POINTS, colour, centres(), sums, errors);
  }
}
