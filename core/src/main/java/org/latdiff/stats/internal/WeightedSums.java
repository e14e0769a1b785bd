package org.latdiff.stats.internal;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.latdiff.internal.util.Sums;
import org.latdiff.stats.Estimate;

/**
 * Running sums over independent weighted samples, from which every reweighted estimate follows. Its
 * size does not grow with the samples.
 */
public final class WeightedSums {
  private final int columns;

  /** Rows are summed as differences from the first, which avoids cancellation in variances. */
  private double[] origin;

  /** Weights are summed in units of the largest so far, which avoids overflow. */
  private double largestLogWeight = Double.NEGATIVE_INFINITY;

  private long count;
  private double sumW;
  private double sumW2;
  private final double[] sumWa;
  private final double[] sumW2a;
  private final double[][] sumWab;
  private final double[][] sumW2ab;

  /** Empty sums for rows of this many measurements. */
  public WeightedSums(int columns) {
    this.columns = columns;
    this.origin = new double[columns];
    this.sumWa = new double[columns];
    this.sumW2a = new double[columns];
    this.sumWab = new double[columns][columns];
    this.sumW2ab = new double[columns][columns];
  }

  /** Sums of weights alone. */
  public static WeightedSums of(DoubleStream logWeights) {
    WeightedSums sums = new WeightedSums(0);
    logWeights.forEachOrdered(sums::add);
    return sums;
  }

  /** Adds one sample. */
  public void add(double logWeight, double... row) {
    if (count++ == 0) {
      origin = row.clone();
    }
    if (logWeight > largestLogWeight) {
      rescale(StrictMath.exp(largestLogWeight - logWeight));
      largestLogWeight = logWeight;
    }
    double w = StrictMath.exp(logWeight - largestLogWeight);
    sumW += w;
    sumW2 += w * w;
    for (int i = 0; i < columns; i++) {
      double a = row[i] - origin[i];
      sumWa[i] += w * a;
      sumW2a[i] += w * w * a;
      for (int j = 0; j < columns; j++) {
        sumWab[i][j] += w * a * (row[j] - origin[j]);
        sumW2ab[i][j] += w * w * a * (row[j] - origin[j]);
      }
    }
  }

  private void rescale(double factor) {
    sumW *= factor;
    sumW2 *= factor * factor;
    Sums.scale(factor, sumWa, sumWa);
    Sums.scale(factor * factor, sumW2a, sumW2a);
    for (double[] row : sumWab) {
      Sums.scale(factor, row, row);
    }
    for (double[] row : sumW2ab) {
      Sums.scale(factor * factor, row, row);
    }
  }

  /** (Σw)² / Σw²: how many unweighted samples these are worth. */
  public double effectiveCount() {
    return sumW * sumW / sumW2;
  }

  /** The effective count as a fraction of the samples. */
  public double ess() {
    return effectiveCount() / (double) count;
  }

  /** The logarithm of the mean weight; its error is the relative error of that mean. */
  public Estimate logMeanWeight() {
    double error = Math.sqrt(Math.max(0, 1 / ess() - 1) / (double) (count - 1));
    return Estimate.of(largestLogWeight + StrictMath.log(sumW / (double) count), error);
  }

  /**
   * A function of the weighted means of the chosen columns. Its variance is Σ w² δ² / (Σw)², with δ
   * the linear change in f, so it carries the noise of numerator and denominator alike.
   */
  public Estimate estimate(int[] chosen, ToDoubleFunction<double[]> f) {
    double variance = variance(chosen, f, this::covariance);
    // When one sample has all the weight, it equals the mean and the sum above is 0.
    boolean known = variance > 0 && effectiveCount() > 1.5;
    double bessel = effectiveCount() / (effectiveCount() - 1);
    return Estimate.of(
        f.applyAsDouble(means(chosen)), known ? Math.sqrt(variance * bessel) : Double.NaN);
  }

  /** How many independent, unweighted samples would give that function the same error. */
  public double independentCount(int[] chosen, ToDoubleFunction<double[]> f) {
    return variance(chosen, f, (i, j) -> sumWab[i][j] / sumW - sumWa[i] * sumWa[j] / (sumW * sumW))
        / variance(chosen, f, this::covariance);
  }

  private double[] means(int[] chosen) {
    return Arrays.stream(chosen).mapToDouble(c -> origin[c] + sumWa[c] / sumW).toArray();
  }

  private double variance(
      int[] chosen,
      ToDoubleFunction<double[]> f,
      ToDoubleBiFunction<Integer, Integer> covariances) {
    double[] spreads =
        Arrays.stream(chosen)
            .mapToDouble(c -> Math.sqrt(Math.max(0, covariance(c, c)) * effectiveCount()))
            .toArray();
    double[] gradient = Linearisation.gradient(f, means(chosen), spreads);
    double variance = 0;
    for (int i = 0; i < chosen.length; i++) {
      for (int j = 0; j < chosen.length; j++) {
        variance += gradient[i] * gradient[j] * covariances.applyAsDouble(chosen[i], chosen[j]);
      }
    }
    return variance;
  }

  private double covariance(int i, int j) {
    double a = sumWa[i] / sumW;
    double b = sumWa[j] / sumW;
    return (sumW2ab[i][j] - a * sumW2a[j] - b * sumW2a[i] + a * b * sumW2) / (sumW * sumW);
  }
}
