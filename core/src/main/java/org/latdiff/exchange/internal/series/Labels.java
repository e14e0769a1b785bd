package org.latdiff.exchange.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.util.internal.Sums;

/** Tells whether a column sorts the rows into kinds that should not be averaged together. */
final class Labels {
  private static final int SAMPLE = 1 << 14;
  private static final int FEWEST_TURNS = 8;

  /** The share of an observable's variance that labels must explain. */
  private static final double LEAST_SHARE = 0.2;

  private Labels() {}

  /** Whether a column has a few words that keep coming back. */
  static boolean alternate(Sheet sheet, Column column) {
    int words = column.wordCount();
    return words > 1
        && words <= sheet.rows() / 4
        && IntStream.range(0, sheet.rows()).noneMatch(row -> !(column.at(row) >= 0))
        && IntStream.range(1, sheet.rows())
                .filter(row -> column.at(row) != column.at(row - 1))
                .count()
            > 2L * words;
  }

  /**
   * Whether its values go round in a fixed order along a chain, or its words go with the size of an
   * observable.
   */
  static boolean mix(Sheet sheet, Column column, int[] chain, List<Column> observables) {
    int[] rows = Arrays.copyOf(chain, Math.min(SAMPLE, chain.length));
    return (cycles(column, rows) && observables.stream().anyMatch(other -> !other.equals(column)))
        || (alternate(sheet, column)
            && observables.stream()
                .anyMatch(observable -> explains(sheet, column, rows, observable)));
  }

  private static boolean cycles(Column column, int[] rows) {
    int period =
        IntStream.rangeClosed(1, rows.length / FEWEST_TURNS)
            .filter(i -> column.at(rows[i]) == column.at(rows[0]))
            .findFirst()
            .orElse(0);
    return period > 1
        && IntStream.range(period, rows.length)
            .allMatch(i -> column.at(rows[i]) == column.at(rows[i - period]));
  }

  private static boolean explains(Sheet sheet, Column labels, int[] all, Column observable) {
    int[] rows = Arrays.stream(all).filter(row -> !Double.isNaN(observable.at(row))).toArray();
    List<int[]> kinds = sheet.split(rows, labels);
    double share =
        1
            - kinds.stream().mapToDouble(kind -> squares(observable, kind)).sum()
                / squares(observable, rows);
    // Labels that mean nothing explain about one row's worth of the variance each.
    return share > LEAST_SHARE && share * rows.length > 20.0 * kinds.size();
  }

  private static double squares(Column column, int[] rows) {
    double[] values = Arrays.stream(rows).mapToDouble(column::at).toArray();
    Sums.centre(values);
    return Sums.dot(values, values);
  }
}
