package org.latdiff.exchange.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.latdiff.util.internal.Text;

/**
 * One column of a table. An empty cell is a NaN, and words are numbered by their first appearance.
 */
final class Column {
  private static final int MOST_WORDS = 100_000;

  private final int number;
  private final String heading;
  private final String part;
  private final boolean numeric;
  private final Map<String, Integer> codes = new HashMap<>();
  private final List<String> words = new ArrayList<>();
  private double[] values = {};

  /**
   * An empty column.
   *
   * @param number its place in the file, counted from 1
   * @param heading empty if it has none
   * @param part of a complex number, as it stands before the name; otherwise empty
   */
  Column(int number, String heading, String part, boolean numeric) {
    this.number = number;
    this.heading = heading;
    this.part = part;
    this.numeric = numeric;
  }

  /** The one or two columns that a column of the file makes. */
  static List<Column> of(int number, String heading, CellKind kind) {
    return (kind == CellKind.COMPLEX ? Stream.of("Re ", "Im ") : Stream.of(""))
        .map(part -> new Column(number, heading, part, kind != CellKind.TEXT))
        .toList();
  }

  int number() {
    return number;
  }

  String heading() {
    return heading;
  }

  /** Its heading, or its number if it has none. */
  String name() {
    return part + (heading.isEmpty() ? "column " + number : heading);
  }

  boolean isNumeric() {
    return numeric;
  }

  double at(int row) {
    return values[row];
  }

  void set(int row, double value) {
    values[row] = value;
  }

  /** Past a limit, as in a column of dates, the words are no longer told apart. */
  void setWord(int row, String word) {
    if (words.size() < MOST_WORDS && codes.putIfAbsent(word, words.size()) == null) {
      words.add(word);
    }
    values[row] = codes.getOrDefault(word, -1);
  }

  /** How many different words it holds. */
  int wordCount() {
    return words.size();
  }

  /** A cell as a name. */
  String label(int row) {
    return numeric
        ? Text.number(values[row])
        : values[row] < 0 ? "?" : words.get((int) values[row]);
  }

  void resize(int capacity) {
    values = Arrays.copyOf(values, capacity);
  }
}
