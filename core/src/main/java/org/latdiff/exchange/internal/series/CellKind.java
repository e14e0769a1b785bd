package org.latdiff.exchange.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the cells of a column hold. */
enum CellKind {
  NUMBER,
  /** As numpy, R, Julia, C++ or Fortran prints one. It makes two columns. */
  COMPLEX,
  /** A word for true or false, which counts as 1 or 0. */
  TRUTH,
  TEXT;

  private static final String SIZE = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eEdD][+-]?\\d+)?";
  private static final Pattern SUM =
      Pattern.compile(
          "\\(?(?:([+-]?" + SIZE + ") ?(?=[+-]))?\\+?([+-]?) ?(" + SIZE + ")(?:[ij]|im)\\)?");
  private static final Pattern PAIR =
      Pattern.compile("\\( *([+-]?" + SIZE + ") *, *([+-]?)(" + SIZE + ") *\\)");
  private static final Pattern TRUE = Pattern.compile("(?i)true|\\.true\\.|t|yes|acc(ept(ed)?)?");
  private static final Pattern FALSE = Pattern.compile("(?i)false|\\.false\\.|f|no|rej(ect(ed)?)?");

  /** The real and imaginary parts; none if the cell is no complex number. */
  static double[] complex(String cell) {
    Matcher parts = (cell.contains(",") ? PAIR : SUM).matcher(cell);
    return parts.matches()
        ? Stream.of(
                Objects.requireNonNullElse(parts.group(1), "0"), parts.group(2) + parts.group(3))
            .mapToDouble(part -> Double.parseDouble(part.replace('d', 'e').replace('D', 'e')))
            .toArray()
        : new double[0];
  }

  /** 1 or 0; NaN if the cell is neither true nor false. */
  static double truth(String cell) {
    return TRUE.matcher(cell).matches() ? 1 : FALSE.matcher(cell).matches() ? 0 : Double.NaN;
  }

  /**
   * Whether a cell that is no plain number is a value all the same. A lone T could be a heading.
   */
  static boolean isOtherValue(String cell) {
    return complex(cell).length > 0 || cell.matches("(?i)\\.?(true|false)\\.?");
  }

  /**
   * The kind of a column, from some of its cells.
   *
   * @param numeric whether most of them are values
   */
  static CellKind of(List<String> cells, boolean numeric) {
    double[] truths =
        cells.stream().mapToDouble(CellKind::truth).filter(truth -> !Double.isNaN(truth)).toArray();
    if (2 * truths.length > cells.size()
        && (numeric || Arrays.stream(truths).distinct().count() == 2)) {
      return TRUTH;
    }
    return !numeric
        ? TEXT
        : cells.stream().anyMatch(cell -> complex(cell).length > 0) ? COMPLEX : NUMBER;
  }
}
