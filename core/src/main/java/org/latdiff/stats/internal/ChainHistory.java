package org.latdiff.stats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;

/** Several measurements along one or more Markov chains, laid end to end. */
public final class ChainHistory {
  private final List<Integer> replicaLengths;
  private final double[][] columns;
  private int filled;

  /** An empty history, to be filled row by row. */
  public ChainHistory(int measurements, List<Integer> replicaLengths) {
    this.replicaLengths = List.copyOf(replicaLengths);
    int rows = replicaLengths.stream().mapToInt(Integer::intValue).sum();
    Require.heap("the history of " + rows + " fields", 8.0 * rows * (measurements + 4));
    this.columns = new double[measurements][rows];
  }

  /** Appends the measurements of one field. */
  public void add(double[] row) {
    for (int i = 0; i < columns.length; i++) {
      columns[i][filled] = row[i];
    }
    filled++;
  }

  /** One measurement on each field. The caller must not change it. */
  public double[] column(int column) {
    return columns[column];
  }

  /** The Γ method on a function of the means, through its linear part. */
  public GammaMethod.Result estimate(FunctionOfMeans f) {
    return analyse(linearised(f, null));
  }

  /** The Γ method on any series with a value for each field. */
  public GammaMethod.Result analyse(double[] series) {
    return GammaMethod.analyse(split(series));
  }

  /** The same with a search for correlation beyond the usual window. */
  public GammaMethod.Result analyseWithSlowModes(double[] series) {
    return Double.isFinite(Sums.total(series))
        ? GammaMethod.analyseWithGaps(split(series))
        : analyse(series);
  }

  /**
   * A series whose mean is that function, and whose fluctuations are those of its linear part.
   *
   * @param weights of mean 1, if the means are weighted
   */
  public double[] linearised(FunctionOfMeans f, double @Nullable [] weights) {
    int[] chosen = f.columns();
    double[] means =
        f.pick(
            c -> weights == null ? Sums.mean(columns[c]) : Sums.dot(weights, columns[c]) / filled);
    double[] gradient = f.gradient(means, c -> Sums.spread(columns[c]));
    double[] series = new double[filled];
    Arrays.fill(series, f.formula().applyAsDouble(means));
    for (int i = 0; i < chosen.length; i++) {
      for (int row = 0; row < filled; row++) {
        series[row] +=
            (weights == null ? 1 : weights[row])
                * gradient[i]
                * (columns[chosen[i]][row] - means[i]);
      }
    }
    return series;
  }

  private List<double[]> split(double[] series) {
    List<double[]> replicas = new ArrayList<>();
    int start = 0;
    for (int length : replicaLengths) {
      replicas.add(Arrays.copyOfRange(series, start, start + length));
      start += length;
    }
    return replicas;
  }
}
