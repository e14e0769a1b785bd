package org.latdiff.exchange.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.util.internal.Text;

/**
 * One column of a table. An empty cell is a NaN, and words are numbered by their first appearance.
 */
final class Column {
  private static final int MOST_WORDS = 100_000;

  private final int number;
  private final @Nullable String heading;
  private final String part;
  private final CellKind kind;
  private final Map<String, Integer> codes = new HashMap<>();
  private final List<String> words = new ArrayList<>();
  private double[] values = {};
  private String key = "";

  private Column(int number, @Nullable String heading, String part, CellKind kind) {
    this.number = number;
    this.heading = heading;
    this.part = part;
    this.kind = kind;
  }

  /** The one or two columns that a column of the file makes, which is counted from 1. */
  static List<Column> of(int number, @Nullable String heading, CellKind kind) {
    return (kind == CellKind.COMPLEX ? Stream.of("Re ", "Im ") : Stream.of(""))
        .map(part -> new Column(number, heading, part, kind))
        .toList();
  }

  int number() {
    return number;
  }

  boolean isHeaded() {
    return heading != null;
  }

  /** The word before it in every row, such as plaq in plaq=0.59; otherwise empty. */
  String key() {
    return key;
  }

  void setKey(String key) {
    this.key = key;
  }

  /** Its heading, its key, or else its number. */
  String name() {
    return part + (heading != null ? heading : key.isEmpty() ? "column " + number : key);
  }

  CellKind kind() {
    return kind;
  }

  boolean isNumeric() {
    return kind.isValue();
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

  /** The different words that it holds. */
  List<String> words() {
    return words;
  }

  /** A cell as a name. */
  String label(int row) {
    return isNumeric()
        ? Text.number(values[row])
        : values[row] < 0 ? "?" : words.get((int) values[row]);
  }

  void resize(int capacity) {
    values = Arrays.copyOf(values, capacity);
  }

  /**
   * How a column moves from row to row along each chain. One of text makes no steps.
   *
   * @param alike the rises that are within a tenth of the step before
   * @param equal those that are the same but for rounding
   */
  record Steps(int all, int rises, int alike, int equal, boolean whole) {
    /** With fewer rows, an observable may rise throughout by chance. */
    private static final int FEWEST = 20;

    static Steps of(Column column, List<List<int[]>> groups) {
      int all = 0;
      int rises = 0;
      int alike = 0;
      int equal = 0;
      boolean whole = column.isNumeric();
      for (int[] rows : groups.stream().flatMap(List::stream).toList()) {
        double before = 0;
        for (int i = 1; i < rows.length && column.isNumeric(); i++) {
          double step = column.at(rows[i]) - column.at(rows[i - 1]);
          all++;
          rises += step > 0 ? 1 : 0;
          alike += Math.abs(step - before) < 0.1 * step ? 1 : 0;
          equal += Math.abs(step - before) < 1e-6 * step ? 1 : 0;
          whole &= isWhole(column.at(rows[i])) && isWhole(step);
          before = step;
        }
      }
      return new Steps(all, rises, alike, equal, whole);
    }

    static boolean isWhole(double value) {
      return value == Math.rint(value);
    }

    /** Whether it steps as a count does, and not as a clock. */
    boolean exact() {
      return equal >= 0.75 * all;
    }

    /** Whether it ever fails to rise. */
    boolean falls() {
      return rises < all;
    }

    /** Whether it mostly rises, in whole numbers or in even steps, which no observable does. */
    boolean counts() {
      return whole ? all > 2 && rises >= 0.75 * all : all >= FEWEST && alike >= 0.75 * all;
    }

    /** Whether it falls only as rarely as a job starts again. */
    boolean climbs() {
      return all >= FEWEST && rises >= 0.95 * all;
    }
  }
}
