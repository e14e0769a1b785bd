package org.latdiff.variates.internal.links;

import java.util.Arrays;
import java.util.List;
import org.latdiff.variates.internal.Variates;

/** Some variates that have no parameters, and then others. */
record Joined(Variates first, Variates second) implements Variates {
  @Override
  public int count() {
    return first.count() + second.count();
  }

  @Override
  public double[][] at(List<double[]> fields, List<double[]> forces) {
    double[][] rows = first.at(fields, forces);
    double[][] rest = second.at(fields, forces);
    for (int n = 0; n < rows.length; n++) {
      rows[n] = Arrays.copyOf(rows[n], count());
      System.arraycopy(rest[n], 0, rows[n], first.count(), second.count());
    }
    return rows;
  }

  @Override
  public void backward(double[][] slopes) {
    second.backward(
        Arrays.stream(slopes)
            .map(row -> Arrays.copyOfRange(row, first.count(), count()))
            .toArray(double[][]::new));
  }
}
