package org.latdiff.exchange.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** What the words of a column are, and whether it sorts the rows into kinds. */
final class Labels {
  private static final int SAMPLE = 1 << 14;
  private static final int FEWEST_TURNS = 8;

  /** The share of an observable's variance that labels must explain. */
  private static final double LEAST_SHARE = 0.2;

  private Labels() {}

  /** Whether a column has a few words, each on many rows. */
  static boolean areFew(Sheet sheet, Column column) {
    return column.words().size() > 1 && column.words().size() <= sheet.rows() / 4;
  }

  /** Whether a few words other than dates label every row. */
  static boolean fill(Sheet sheet, Column column) {
    return column.kind() == CellKind.TEXT
        && areFew(sheet, column)
        && IntStream.range(0, sheet.rows()).allMatch(row -> column.at(row) >= 0);
  }

  /** Whether the words keep coming back, and do not stand in blocks. */
  static boolean alternate(Sheet sheet, Column column) {
    return IntStream.range(1, sheet.rows())
            .filter(row -> column.at(row) != column.at(row - 1))
            .count()
        > 2L * column.words().size();
  }

  /** Whether the words are the signs of the numbers that follow, as in 0.3 - 0.2. */
  static boolean areSigns(Column column) {
    return column.words().size() == 2
        && column.words().stream().allMatch(word -> word.matches("[+-]\\D{0,3}"));
  }

  /**
   * Whether its values go round in a fixed order along a chain, its words go with the size of an
   * observable, or they stand in blocks that no index joins.
   */
  static boolean mix(
      Sheet sheet, Column column, List<int[]> chains, List<Column> observables, boolean indexed) {
    int[] first = chains.get(0);
    if (cycles(column, Arrays.copyOf(first, Math.min(SAMPLE, first.length)))) {
      return observables.stream().anyMatch(other -> !other.equals(column));
    }
    if (!fill(sheet, column)) {
      return false;
    }
    boolean apart = !indexed && !alternate(sheet, column);
    return chains.stream()
        .map(Labels::thinned)
        .filter(rows -> Arrays.stream(rows).anyMatch(row -> column.at(row) != column.at(rows[0])))
        .anyMatch(
            rows ->
                apart || observables.stream().anyMatch(one -> explains(sheet, column, rows, one)));
  }

  private static int[] thinned(int[] chain) {
    int step = 1 + chain.length / SAMPLE;
    return IntStream.range(0, chain.length / step).map(i -> chain[i * step]).toArray();
  }

  /** Names the columns of text, with some of their words. */
  static List<String> notes(List<Column> columns) {
    List<String> notes = new ArrayList<>();
    List<String> fixed = new ArrayList<>();
    for (Column column : columns) {
      List<String> words =
          column.words().stream()
              .limit(2)
              .map(word -> Text.format("%.40s", word).replaceAll("\\p{Cntrl}", "?"))
              .toList();
      if (words.size() == 1 && !column.isHeaded()) {
        fixed.addAll(words);
      } else if (!words.isEmpty()) {
        notes.add(
            Text.format(
                "%s holds text, such as '%s', and is left out",
                column.name(), String.join("' and '", words)));
      }
    }
    if (!fixed.isEmpty()) {
      notes.add("the words '" + String.join(" ", fixed) + "' never change, and are no data");
    }
    return notes;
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
