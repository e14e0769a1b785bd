package org.latdiff.exchange.internal.series;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One line split into cells, which stay where they are in its array. */
final class Cells {
  static final int MOST = 10_000;

  /** As a delimiter, any run of spaces and tabs. */
  static final char SPACES = ' ';

  /** Fortran drops the letter from an exponent of three digits. */
  private static final Pattern BARE_EXPONENT = Pattern.compile("([+-]?\\d*\\.\\d+)([+-]\\d{3})");

  /** Digits in groups of three, which only a delimiter other than the space leaves in one cell. */
  static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}( \\d{3}){1,5}([.,]\\d+)?");

  private final char delimiter;
  private final int[] starts = new int[MOST + 1];
  private final int[] ends = new int[MOST + 1];
  private final char[] digits = new char[512];
  private char[] text = {};
  private int count;
  private char mark;

  Cells(char delimiter) {
    this.delimiter = delimiter;
  }

  /** Where a line's text begins, past a comment's sign; −1 if it is no comment. */
  static int commentStart(char[] line, int length) {
    int at = 0;
    while (at < length && (line[at] <= ' ' || line[at] == '"')) {
      at++;
    }
    int first = at;
    while (at < length
        && (line[at] == '#' || line[at] == '%' || line[at] == '!' || line[at] == '@')) {
      at++;
    }
    return at > first ? at : -1;
  }

  /** Splits a line. A # after a space ends it, and past {@link #MOST} cells it gives up. */
  void split(char[] line, int from, int length) {
    text = line;
    count = 0;
    int at = from;
    while (at <= length && count <= MOST) {
      at = skipBlanks(at, length);
      boolean remark = at < length && at > from && line[at] == '#' && line[at - 1] <= ' ';
      if (remark || (at == length && delimiter == SPACES)) {
        return;
      }
      at = at < length && line[at] == '"' ? quoted(at + 1, length) : bare(at, length);
      count++;
      at = at < length && line[at] == '#' ? length + 1 : at + 1;
    }
  }

  private int skipBlanks(int from, int length) {
    int at = from;
    while (at < length && (text[at] == ' ' || (text[at] == '\t' && delimiter != '\t'))) {
      at++;
    }
    return at;
  }

  private int bare(int from, int length) {
    int at = from < length && text[from] == '(' ? pastPair(from, length) : from;
    while (at < length
        && text[at] != delimiter
        && !(text[at] == '\t' && delimiter == SPACES)
        && !(text[at] == '#' && at > from && text[at - 1] == ' ')) {
      at++;
    }
    trim(from, at);
    return at;
  }

  /** The comma within a complex number such as (1.5,2.5) separates no cells. */
  private int pastPair(int from, int length) {
    int at = from + 1;
    while (at < length && "0123456789+-.,eEdD ".indexOf(text[at]) >= 0) {
      at++;
    }
    return at < length && text[at] == ')' ? at : from;
  }

  private int quoted(int from, int length) {
    int at = from;
    while (at < length && (text[at] != '"' || (at + 1 < length && text[at + 1] == '"'))) {
      at += text[at] == '"' ? 2 : 1;
    }
    int after = delimiter == SPACES ? at + 1 : skipBlanks(at + 1, length);
    if (at >= length || (after < length && text[after] != delimiter && text[after] > ' ')) {
      return bare(from - 1, length);
    }
    trim(from, at);
    return after;
  }

  private void trim(int from, int to) {
    starts[count] = from;
    ends[count] = to;
    while (starts[count] < ends[count] && text[starts[count]] <= ' ') {
      starts[count]++;
    }
    while (ends[count] > starts[count] && text[ends[count] - 1] <= ' ') {
      ends[count]--;
    }
  }

  /** With any empty ones at the end. */
  int count() {
    return count;
  }

  /** Up to the last that holds anything. */
  int filled() {
    int filled = count;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  boolean isEmpty(int cell) {
    return cell >= count || starts[cell] == ends[cell];
  }

  String text(int cell) {
    return isEmpty(cell)
        ? ""
        : new String(text, starts[cell], ends[cell] - starts[cell]).replace("\"\"", "\"");
  }

  /** The value, with either decimal mark and an exponent in E or D; NaN if it is no number. */
  double number(int cell) {
    int length = ends[cell] - starts[cell];
    mark = 0;
    if (length == 0 || length > digits.length) {
      return Double.NaN;
    }
    for (int i = 0; i < length; i++) {
      char c = text[starts[cell] + i];
      if (c == '.' || c == ',') {
        mark = c;
        c = '.';
      } else if (c == 'D' || c == 'd' || c == 'E') {
        c = 'e';
      } else if ((c < '0' || c > '9') && c != '-' && c != '+' && c != 'e') {
        return c == ' ' ? grouped(text(cell)) : Double.NaN;
      }
      digits[i] = c;
    }
    try {
      return JavaDoubleParser.parseDouble(digits, 0, length);
    } catch (NumberFormatException e) {
      Matcher fortran = BARE_EXPONENT.matcher(new String(digits, 0, length));
      return fortran.matches()
          ? Double.parseDouble(fortran.group(1) + "e" + fortran.group(2))
          : Double.NaN;
    }
  }

  private double grouped(String cell) {
    mark = cell.contains(",") ? ',' : cell.contains(".") ? '.' : 0;
    return GROUPED.matcher(cell).matches()
        ? Double.parseDouble(cell.replace(" ", "").replace(',', '.'))
        : Double.NaN;
  }

  /** The decimal mark of the latest number; 0 if it had none. */
  char mark() {
    return mark;
  }
}
