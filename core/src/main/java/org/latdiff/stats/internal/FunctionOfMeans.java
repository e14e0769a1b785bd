package org.latdiff.stats.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** A function of the means of some columns of a table, through which errors pass to first order. */
@SuppressWarnings("ArrayRecordComponent")
public record FunctionOfMeans(int[] columns, ToDoubleFunction<double[]> formula) {
  /** The mean of the first column. */
  public static final FunctionOfMeans MEAN = new FunctionOfMeans(new int[] {0}, means -> means[0]);

  /** Its arguments, given a figure for each column of the table. */
  public double[] pick(IntToDoubleFunction ofColumn) {
    return Arrays.stream(columns).mapToDouble(ofColumn).toArray();
  }

  /**
   * The gradient by central differences. Each step is a small part of that argument's spread, so it
   * is in scale with the data; an argument with no spread has no error to carry.
   */
  public double[] gradient(double[] means, IntToDoubleFunction spreadOfColumn) {
    double[] gradient = new double[means.length];
    for (int i = 0; i < means.length; i++) {
      double step = 1e-5 * spreadOfColumn.applyAsDouble(columns[i]);
      double[] up = means.clone();
      double[] down = means.clone();
      up[i] += step;
      down[i] -= step;
      if (up[i] > down[i]) {
        gradient[i] = (formula.applyAsDouble(up) - formula.applyAsDouble(down)) / (up[i] - down[i]);
      }
    }
    return gradient;
  }
}
