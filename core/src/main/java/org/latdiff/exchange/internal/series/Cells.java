package org.latdiff.exchange.internal.series;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.CharBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The tokeniser: one line split into cells, which stay where they are in its array. A cell is the
 * longest number, real or complex, that ends where a cell may end; if there is none, it is a word.
 */
final class Cells {
  static final int MOST = 10_000;

  /** As a delimiter, any run of spaces and tabs. */
  static final char SPACES = ' ';

  /** As a delimiter, any run of spaces, brackets, quotes, commas, semicolons and bars. */
  static final char PUNCTUATION = 0;

  /** Digits in groups of three, which only a delimiter other than the space leaves in one cell. */
  static final String GROUPED = "[+-]?[1-9]\\d{0,2}(?: \\d{3}){1,5}(?:[.,]\\d+)?";

  /** Before an exponent, as C, Fortran, Julia, Mathematica and people write it. */
  private static final String TIMES_TEN = "[eEdDqQ]|(?<=\\.\\d{1,9})f|\\*\\^| ?[*x\u00D7] ?10\\^";

  /** Fortran drops the letter from an exponent of three digits. */
  private static final String BARE_EXPONENT = "(?<=[.,]\\d{1,40})(?=[+-]\\d{3}(?![\\d.ijIJ]))";

  private static final Pattern EXPONENT = Pattern.compile(TIMES_TEN + "|" + BARE_EXPONENT);
  private static final Pattern COMMENT =
      Pattern.compile("[\\s\"]*+(?!#(N/A|[A-Z/0]+[!?]))[#%!@]++");

  /** Between the cells of {@link #PUNCTUATION}, with the names that arrays print around numbers. */
  private static final Pattern GAP =
      Pattern.compile(
          "(?:[\\s,;|\"'\\[\\]{})]|#(?=\\d)|(?<=\\d):|(?:np\\.\\w+|tensor|[aA]rray)(?=\\())*+");

  /** A word of {@link #PUNCTUATION} stops short of a value, but keeps an index, as in C(0). */
  private static final Pattern WORD =
      Pattern.compile(
          "[^\\s,;|=]*?\\d:\\d\\d:\\d\\d(?:[.,]\\d+(?![\\d.]))?[^\\s,;|]*"
              + "|[\\w.+-]++(?=[)\\]}\"']++(?:[\\s,;|]|$))"
              + "|[^\\s,;|]+?(?:(?=[\\s,;|]|$)|(?<==)(?![=>])"
              + "|(?<=\\D:|\\p{L}\\d:|>)(?=[\"'(\\[{]|[+-]?\\.?\\d)"
              + "|(?<=[\\p{L}\\]]\\d{0,3})(?=[(\\[{]++ *+(?!\\d++[)\\]])[+-]?\\.?\\d))");

  private final char delimiter;
  private final boolean comma;
  private final Matcher bare;
  private final Matcher bracketed;
  private final Matcher gap = GAP.matcher("");
  private final Matcher word = WORD.matcher("");
  private final Matcher comment = COMMENT.matcher("");
  private final int[] starts = new int[MOST + 1];
  private final int[] ends = new int[MOST + 1];
  private final double[] reals = new double[MOST + 1];
  private final double[] imaginaries = new double[MOST + 1];
  private final char[] marks = new char[MOST + 1];
  private final char[] digits = new char[64];
  private char[] text = {};
  private int count;
  private boolean remark;

  /** A comma may be a decimal mark unless it parts cells, and among punctuation only if told so. */
  Cells(char delimiter, boolean decimalComma) {
    this.delimiter = delimiter;
    this.comma = delimiter == PUNCTUATION ? decimalComma : delimiter != ',';
    String real =
        "[+-]?(?:\\d++(?:\\.\\d*+|COMMA\\d++)?+|(?:\\.|COMMA)\\d++)"
            + ("(?:(?:" + EXPONENT + ")[+-]?\\d++)?+");
    String unit = "(?:im|[ijIJ])";
    String imaginary =
        (" *+(?<sign>[+-]) *+(?:(?<im>" + real + ") ?\\*? ?" + unit)
            + ("|" + unit + " ?\\*? ?(?<late>" + real + "))|(?<pure>\\*?" + unit + ")");
    String end =
        switch (delimiter) {
          case SPACES -> "\\s|$|RUN_ON";
          case PUNCTUATION -> "[\\s,;|\"')\\]}<]|:(?!\\d)|\\.?$|RUN_ON";
          default -> " *+(?:[\\t" + delimiter + "]|$|(?<= )#)";
        };
    // A number that fills Fortran's field leaves no space before its minus sign.
    end = "(?=" + end.replace("RUN_ON", "-\\d*+\\.\\d|(?<=\\.[\\deEdD+-]{1,40})-\\d") + ")";
    String grouped = isSpaced() ? "" : GROUPED.replace("[.,]", "(?:\\.|COMMA)") + "|";
    this.bare = matcher("(?<re>" + grouped + real + ")(?:" + imaginary + ")?" + end, comma);
    this.bracketed =
        matcher(
            ("\\( *+(?<re>" + real + ")(?: *+, *+(?<second>" + real + ")|" + imaginary)
                + (") *+\\)" + end),
            false);
  }

  private static Matcher matcher(String pattern, boolean decimalComma) {
    return Pattern.compile(pattern.replace("COMMA", decimalComma ? "," : "(?!)")).matcher("");
  }

  char delimiter() {
    return delimiter;
  }

  /** Whether a space ends a cell. */
  boolean isSpaced() {
    return delimiter == SPACES || delimiter == PUNCTUATION;
  }

  /** Where a line's text begins, past a comment's sign; −1 if it is no comment. */
  int commentStart(char[] line, int length) {
    look(line);
    int first = pastBlanks(0, length);
    boolean signed = first < length && "#%!@\"\t".indexOf(line[first]) >= 0;
    return signed && comment.region(0, length).lookingAt() ? comment.end() : -1;
  }

  private void look(char[] line) {
    if (line != text) {
      text = line;
      for (Matcher matcher : new Matcher[] {bare, bracketed, gap, word, comment}) {
        matcher.reset(CharBuffer.wrap(line));
      }
    }
  }

  /** Splits a line. A # after a space ends it, and past {@link #MOST} cells it gives up. */
  void split(char[] line, int length) {
    look(line);
    count = 0;
    remark = false;
    int at = 0;
    while (at <= length && count <= MOST && !remark) {
      at = pastGap(at, length);
      remark = at < length && isRemark(at);
      if (remark || (at == length && isSpaced())) {
        return;
      }
      at = at < length && line[at] == '"' ? quoted(at + 1, length) : unquoted(at, length);
      count++;
      remark = at < length && isRemark(at);
      at += isSpaced() ? 0 : 1;
    }
  }

  private boolean isRemark(int at) {
    return at > 0 && text[at] == '#' && text[at - 1] <= ' ';
  }

  private int pastGap(int from, int length) {
    int at = pastBlanks(from, length);
    while (delimiter == PUNCTUATION && at < length && !isDigit(text[at])) {
      at = gap.region(at, length).useTransparentBounds(true).lookingAt() ? gap.end() : at;
      if (at == length || text[at] != '(' || bracketed.region(at, length).lookingAt()) {
        break;
      }
      at++;
    }
    return at;
  }

  private int pastBlanks(int from, int length) {
    int at = from;
    while (at < length && (text[at] == ' ' || (text[at] == '\t' && delimiter != '\t'))) {
      at++;
    }
    return at;
  }

  private int unquoted(int from, int length) {
    int past = number(from, length);
    int at = past;
    if (delimiter == PUNCTUATION && past == from) {
      at = word.region(from, length).lookingAt() ? word.end() : from + 1;
    } else if (!isSpaced() || past == from) {
      while (at < length && !endsCell(text[at]) && !isRemark(at)) {
        at++;
      }
    }
    return close(from, past, at);
  }

  private boolean endsCell(char c) {
    return c == delimiter || (isSpaced() && (c == ' ' || c == '\t'));
  }

  private int quoted(int from, int length) {
    int at = from;
    while (at < length && (text[at] != '"' || (at + 1 < length && text[at + 1] == '"'))) {
      at += text[at] == '"' ? 2 : 1;
    }
    int after = isSpaced() ? at + 1 : pastBlanks(at + 1, length);
    if (at >= length || (after < length && !endsCell(text[after]))) {
      return unquoted(from - 1, length);
    }
    int first = pastBlanks(from, at);
    close(first, number(first, at), at);
    return after;
  }

  /** Ends a cell, which is a word if it goes on past its number. */
  private int close(int from, int pastNumber, int to) {
    starts[count] = from;
    ends[count] = to;
    while (ends[count] > from && text[ends[count] - 1] <= ' ') {
      ends[count]--;
    }
    if (pastNumber == from || pastNumber < ends[count]) {
      reals[count] = Double.NaN;
      imaginaries[count] = Double.NaN;
    }
    return to;
  }

  /** Reads the number that begins at a place, if one does, and returns where it ends. */
  private int number(int from, int length) {
    imaginaries[count] = Double.NaN;
    marks[count] = 0;
    int end = pastPlain(from, length);
    if (end > from && end - from <= digits.length && surelyEnds(end, length)) {
      for (int i = from; i < end; i++) {
        marks[count] = text[i] == ',' || text[i] == '.' ? text[i] : marks[count];
        digits[i - from] = text[i] == ',' ? '.' : text[i] > '9' ? 'e' : text[i];
      }
      reals[count] = JavaDoubleParser.parseDouble(digits, 0, end - from);
      return end;
    }
    Matcher parts = from < length && text[from] == '(' ? bracketed : bare;
    if (from == length || text[from] > '9' || !parts.region(from, length).lookingAt()) {
      return from;
    }
    reals[count] = parse(parts.group("re"));
    if (parts.group("pure") != null) {
      imaginaries[count] = reals[count];
      reals[count] = 0;
    } else if (parts.group("sign") != null) {
      double size = parse(parts.group(parts.group("im") != null ? "im" : "late"));
      imaginaries[count] = parts.group("sign").equals("-") ? -size : size;
    } else if (text[from] == '(') {
      imaginaries[count] = parse(parts.group("second"));
    }
    return parts.end();
  }

  /** Past a number such as -1.5e-3. Nearly all are, and the patterns are ten times as slow. */
  private int pastPlain(int from, int length) {
    int first = from < length && text[from] == '-' ? from + 1 : from;
    int at = pastDigits(first, length);
    if (at == first) {
      return from;
    }
    if (at + 1 < length
        && (text[at] == '.' || (comma && text[at] == ','))
        && isDigit(text[at + 1])) {
      at = pastDigits(at + 1, length);
    }
    boolean exponent =
        at + 2 < length
            && "eEdD".indexOf(text[at]) >= 0
            && (text[at + 1] == '-' || text[at + 1] == '+')
            && isDigit(text[at + 2]);
    return exponent ? pastDigits(at + 2, length) : at;
  }

  /** Whether no imaginary part or power of ten can follow a plain number. */
  private boolean surelyEnds(int end, int length) {
    if (end == length || !(isSpaced() && text[end] == ' ')) {
      return end == length
          || endsCell(text[end])
          || (delimiter == PUNCTUATION && ",]}".indexOf(text[end]) >= 0);
    }
    int next = pastBlanks(end, length);
    if (next == length || "+-*x\u00D7".indexOf(text[next]) < 0) {
      return true;
    }
    int past = pastPlain(next, length);
    int after = pastBlanks(past, length);
    return past > next
        && (after == length || (after > past && (text[after] == '-' || isDigit(text[after]))));
  }

  private int pastDigits(int from, int length) {
    int at = from;
    while (at < length && isDigit(text[at])) {
      at++;
    }
    return at;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private double parse(String real) {
    marks[count] = real.contains(",") ? ',' : real.contains(".") ? '.' : marks[count];
    return JavaDoubleParser.parseDouble(
        EXPONENT.matcher(real).replaceFirst("e").replace(" ", "").replace(',', '.'));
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

  /** Whether a comment follows the cells. */
  boolean hasRemark() {
    return remark;
  }

  boolean isEmpty(int cell) {
    return cell >= count || starts[cell] == ends[cell];
  }

  String text(int cell) {
    return isEmpty(cell)
        ? ""
        : new String(text, starts[cell], ends[cell] - starts[cell]).replace("\"\"", "\"");
  }

  /** NaN if the cell is no number. */
  double real(int cell) {
    return reals[cell];
  }

  boolean isComplex(int cell) {
    return !Double.isNaN(imaginaries[cell]);
  }

  double imaginary(int cell) {
    return isComplex(cell) ? imaginaries[cell] : 0;
  }

  /** The decimal mark of a number; 0 if it has none. */
  char mark(int cell) {
    return marks[cell];
  }
}
