package org.latdiff.io.internal.series;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.settings.AnalysisSettings.DecimalMark;

/**
 * The numbers of a text table. An empty cell is a NaN, and a column of words is numbered by first
 * appearance.
 */
final class Columns {
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
  private static final int MOST_WORDS = 100_000;

  private final Dialect dialect;
  private final @Nullable DecimalMark decimal;
  private final List<Map<String, Integer>> words = new ArrayList<>();
  private double[][] values;
  private int[] lineNumbers = new int[64];
  private int rows;
  private char mark;
  private int markLine;
  private String markCell = "";
  private boolean commaIsSurelyDecimal;

  private Columns(Dialect dialect, @Nullable DecimalMark decimal) {
    this.dialect = dialect;
    this.decimal = decimal;
    this.values = new double[dialect.names().size()][lineNumbers.length];
    dialect.names().forEach(name -> words.add(new LinkedHashMap<>()));
    this.commaIsSurelyDecimal = decimal == DecimalMark.COMMA || dialect.delimiter() == ';';
  }

  /** Reads a file, or refuses it with the line at fault. */
  static Columns read(Path file, @Nullable DecimalMark decimal) {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new BadInputException(
          file + " is not a plain file; give a text file, or use measure for an ensemble");
    }
    try (Lines opening = new Lines(file);
        Lines lines = new Lines(file)) {
      Columns columns = new Columns(Dialect.sniff(opening, file, decimal), decimal);
      columns.fill(lines);
      return columns;
    } catch (IOException e) {
      throw Disk.cannotRead(file, e);
    }
  }

  private void fill(Lines lines) throws IOException {
    Cells cells = new Cells(dialect.delimiter());
    while (lines.next()) {
      if (lines.number() >= dialect.firstLine()
          && Cells.commentStart(lines.text(), lines.length()) < 0) {
        cells.split(lines.text(), 0, lines.length());
        if (cells.filled() > 0) {
          add(cells, lines);
        }
      }
    }
    if (mark == ',' && !commaIsSurelyDecimal) {
      throw lines.refusal(
          markLine,
          "the comma in '"
              + markCell
              + "' may be decimal or mark thousands; give `decimal` comma, or save the file without"
              + " thousands marks");
    }
  }

  private void add(Cells cells, Lines lines) {
    if (cells.filled() > values.length || cells.count() < values.length) {
      throw lines.refusal(
          lines.number(),
          Text.format(
              "has %d values where the table has %d columns; mend it, or put a # before it",
              cells.filled(), values.length));
    }
    if (rows == lineNumbers.length) {
      grow();
    }
    for (int column = 0; column < values.length; column++) {
      values[column][rows] =
          cells.isEmpty(column)
              ? Double.NaN
              : dialect.numeric().get(column) ? number(cells, column, lines) : word(cells, column);
    }
    lineNumbers[rows++] = lines.number();
  }

  private void grow() {
    double capacity = 1.5 * rows;
    Require.heap(
        "a table of more than " + rows + " rows",
        capacity >= Integer.MAX_VALUE / 2.0
            ? Double.MAX_VALUE
            : capacity * (8.0 * values.length + 44));
    lineNumbers = Arrays.copyOf(lineNumbers, (int) capacity);
    for (int column = 0; column < values.length; column++) {
      values[column] = Arrays.copyOf(values[column], lineNumbers.length);
    }
  }

  private double number(Cells cells, int column, Lines lines) {
    double value = cells.number(column);
    if (!(Math.abs(value) < 1e100)) {
      String text = cells.text(column);
      String cause =
          text.equals(dialect.names().get(column))
              ? "repeats the heading; if a new run begins here, add a column named replica"
              : "is not a finite number below 1e100, in plain digits; mend it, or put a # before"
                  + " the line";
      throw lines.refusal(
          lines.number(), Text.format("'%.40s' in column %d %s", text, column + 1, cause));
    }
    if (cells.mark() != 0 && (cells.mark() != mark || (mark == ',' && !commaIsSurelyDecimal))) {
      noteMark(cells.mark(), cells.text(column), lines);
    }
    return value;
  }

  private void noteMark(char found, String cell, Lines lines) {
    if ((mark != 0 && found != mark)
        || (decimal != null && (found == ',') != (decimal == DecimalMark.COMMA))) {
      String other =
          mark == 0 ? "`decimal` says" : "'" + markCell + "' on line " + markLine + " has";
      throw lines.refusal(
          lines.number(),
          Text.format(
              "'%s' has '%c' where %s the other mark; save the file with one decimal mark, and none"
                  + " for thousands",
              cell, found, other));
    }
    if (mark == 0) {
      mark = found;
      markLine = lines.number();
      markCell = cell;
    }
    commaIsSurelyDecimal |= found == ',' && !THOUSANDS.matcher(cell).matches();
  }

  /** Past a limit, as in a column of dates, the words are no longer told apart. */
  private double word(Cells cells, int column) {
    Map<String, Integer> known = words.get(column);
    return known.size() > MOST_WORDS
        ? -1
        : known.computeIfAbsent(cells.text(column), unused -> known.size());
  }

  Dialect dialect() {
    return dialect;
  }

  int rows() {
    return rows;
  }

  double value(int column, int row) {
    return values[column][row];
  }

  int line(int row) {
    return lineNumbers[row];
  }
}
