package org.latdiff.stats.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Sums;

/**
 * Running sums over independent weighted samples, from which every reweighted estimate follows. Its
 * size does not grow with the samples.
 */
public final class WeightedSums {
  /** A linear combination of some columns. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Linear(int[] columns, double... slopes) {}

  /** Rows are summed as differences from the first, which avoids cancellation in variances. */
  private double[] origin;

  /** Weights are summed in units of the largest so far, which avoids overflow. */
  private double largestLogWeight = Double.NEGATIVE_INFINITY;

  private long count;
  private double sumW;
  private double sumW2;
  private final double[] sumWa;
  private final double[] sumW2a;

  /** The lower triangles. */
  private final double[][] sumWab;

  private final double[][] sumW2ab;
  private final double[] deviations;

  /** Empty sums for rows of this many measurements. */
  public WeightedSums(int columns) {
    this.origin = new double[columns];
    this.sumWa = new double[columns];
    this.sumW2a = new double[columns];
    this.sumWab = triangle(columns);
    this.sumW2ab = triangle(columns);
    this.deviations = new double[columns];
  }

  private static double[][] triangle(int side) {
    return IntStream.range(0, side).mapToObj(i -> new double[i + 1]).toArray(double[][]::new);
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
    for (int i = 0; i < sumWa.length; i++) {
      double a = row[i] - origin[i];
      deviations[i] = a;
      sumWa[i] += w * a;
      sumW2a[i] += w * w * a;
      Sums.addScaled(w * a, deviations, sumWab[i]);
      Sums.addScaled(w * w * a, deviations, sumW2ab[i]);
    }
  }

  private void rescale(double factor) {
    sumW *= factor;
    sumW2 *= factor * factor;
    Sums.scale(factor, sumWa, sumWa);
    Sums.scale(factor * factor, sumW2a, sumW2a);
    for (int i = 0; i < sumWa.length; i++) {
      Sums.scale(factor, sumWab[i], sumWab[i]);
      Sums.scale(factor * factor, sumW2ab[i], sumW2ab[i]);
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
   * A function of the weighted means of some columns. Its variance is Σ w² δ² / (Σw)², with δ the
   * linear change in f, so it carries the noise of numerator and denominator alike.
   */
  public Estimate estimate(FunctionOfMeans f) {
    Linear part = linearised(f);
    double variance = contract(part, part, this::covariance);
    // When one sample has all the weight, it equals the mean and the sum above is 0.
    boolean known = variance > 0 && effectiveCount() > 1.5;
    double bessel = effectiveCount() / (effectiveCount() - 1);
    return Estimate.of(
        f.formula().applyAsDouble(f.pick(this::mean)),
        known ? Math.sqrt(variance * bessel) : Double.NaN);
  }

  /** How many independent, unweighted samples would give that function the same error. */
  public double independentCount(FunctionOfMeans f) {
    Linear part = linearised(f);
    ToDoubleBiFunction<Integer, Integer> ofOneSample =
        (i, j) ->
            sumWab[Math.max(i, j)][Math.min(i, j)] / sumW - sumWa[i] * sumWa[j] / (sumW * sumW);
    return contract(part, part, ofOneSample) / contract(part, part, this::covariance);
  }

  /** The weighted mean of one column. */
  public double mean(int column) {
    return origin[column] + sumWa[column] / sumW;
  }

  /** The correlation coefficients among several functions. */
  public double[][] correlations(List<FunctionOfMeans> functions) {
    List<Linear> parts = functions.stream().map(this::linearised).toList();
    double[] spreads = parts.stream().mapToDouble(this::error).toArray();
    double[][] correlations = new double[spreads.length][spreads.length];
    for (int a = 0; a < spreads.length; a++) {
      correlations[a][a] = 1;
      for (int b = 0; b < a; b++) {
        correlations[a][b] =
            contract(parts.get(a), parts.get(b), this::covariance) / (spreads[a] * spreads[b]);
        correlations[b][a] = correlations[a][b];
      }
    }
    return correlations;
  }

  /**
   * Whether a function stays finite while the means move together, so that it or any one of them is
   * off by five errors. If it does not, as for the logarithm of a mean that is lost in its noise,
   * no linear error describes it.
   *
   * @param widening the factor by which autocorrelation raises the errors
   */
  public boolean isResolved(FunctionOfMeans f, double widening) {
    int[] chosen = f.columns();
    List<Linear> directions = new ArrayList<>(List.of(linearised(f)));
    for (int k = 0; k < chosen.length; k++) {
      directions.add(new Linear(chosen, new double[chosen.length]));
      directions.get(k + 1).slopes[k] = 1;
    }
    for (Linear along : directions) {
      double error = error(along);
      double[] shift = f.pick(c -> contract(new Linear(new int[] {c}, 1), along, this::covariance));
      for (int errors : new int[] {-5, 5}) {
        double[] moved = f.pick(this::mean);
        if (error > 0) {
          Sums.addScaled(errors * widening / error, shift, moved);
        }
        if (!Double.isFinite(f.formula().applyAsDouble(moved))) {
          return false;
        }
      }
    }
    return true;
  }

  private Linear linearised(FunctionOfMeans f) {
    IntToDoubleFunction spread = c -> Math.sqrt(Math.max(0, covariance(c, c)) * effectiveCount());
    return new Linear(f.columns(), f.gradient(f.pick(this::mean), spread));
  }

  private double error(Linear part) {
    return Math.sqrt(contract(part, part, this::covariance));
  }

  /** The covariance of two linear combinations. */
  private static double contract(
      Linear a, Linear b, ToDoubleBiFunction<Integer, Integer> covariances) {
    double sum = 0;
    for (int i = 0; i < a.columns.length; i++) {
      for (int j = 0; j < b.columns.length; j++) {
        sum += a.slopes[i] * b.slopes[j] * covariances.applyAsDouble(a.columns[i], b.columns[j]);
      }
    }
    return sum;
  }

  private double covariance(int i, int j) {
    double a = sumWa[i] / sumW;
    double b = sumWa[j] / sumW;
    return (sumW2ab[Math.max(i, j)][Math.min(i, j)] - a * sumW2a[j] - b * sumW2a[i] + a * b * sumW2)
        / (sumW * sumW);
  }
}
