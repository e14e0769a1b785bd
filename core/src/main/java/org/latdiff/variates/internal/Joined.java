package org.latdiff.variates.internal;

import java.util.Arrays;
import java.util.List;

/** Some variates that have no parameters and no heads, and then others. */
public record Joined(Variates first, Variates second) implements Variates {
  @Override
  public int count() {
    return first.count() + second.count();
  }

  @Override
  public int heads() {
    return second.heads();
  }

  @Override
  public int components() {
    return second.components();
  }

  @Override
  public double[][] at(List<double[]> fields, List<double[]> forces) {
    double[][] rows = first.at(fields, forces);
    double[][] rest = second.at(fields, forces);
    for (int n = 0; n < rows.length; n++) {
      rows[n] = Arrays.copyOf(rows[n], first.count() + rest[n].length);
      System.arraycopy(rest[n], 0, rows[n], first.count(), rest[n].length);
    }
    return rows;
  }

  @Override
  public void backward(double[][] slopes) {
    second.backward(
        Arrays.stream(slopes)
            .map(row -> Arrays.copyOfRange(row, first.count(), row.length))
            .toArray(double[][]::new));
  }
}
