package org.latdiff.exchange.internal.series;

import java.util.regex.Pattern;

/** What a cell holds, or most cells of a column. */
enum CellKind {
  NUMBER,
  /** It makes two columns. */
  COMPLEX,
  /** A word for true or false, which counts as 1 or 0. */
  TRUTH,
  /** A date, a time of day, or a part of one. It is neither a value nor a label. */
  DATE,
  TEXT;

  private static final Pattern TRUE = Pattern.compile("(?i)true|\\.true\\.|t|yes|acc(ept(ed)?)?");
  private static final Pattern FALSE = Pattern.compile("(?i)false|\\.false\\.|f|no|rej(ect(ed)?)?");

  /** A lone T could be a heading. */
  private static final Pattern SURELY_TRUTH = Pattern.compile("(?i)\\.?(true|false)\\.?");

  /** What is missing, broken or only like a number must be refused, and not skipped as text. */
  private static final Pattern FAILED =
      Pattern.compile(
          "(?i)[+-]?(nan|inf|infinity|\\*+|n/?a|#\\S+|\\d+[.,]\\d+%"
              + "|\\d{1,3}([ ,.']\\d\\d){0,3}([ ,.']\\d{3}){1,5}[,.]\\d+%?)");

  /** Of one cell. */
  static CellKind of(Cells cells, int cell) {
    if (cells.isComplex(cell)) {
      return COMPLEX;
    }
    if (!Double.isNaN(cells.real(cell)) || FAILED.matcher(cells.text(cell)).matches()) {
      return NUMBER;
    }
    return SURELY_TRUTH.matcher(cells.text(cell)).matches() ? TRUTH : TEXT;
  }

  /** 1 or 0; NaN if the cell is neither true nor false. */
  static double truth(String cell) {
    return TRUE.matcher(cell).matches() ? 1 : FALSE.matcher(cell).matches() ? 0 : Double.NaN;
  }

  boolean isValue() {
    return this != TEXT && this != DATE;
  }
}
