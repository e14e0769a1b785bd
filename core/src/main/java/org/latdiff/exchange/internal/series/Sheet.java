package org.latdiff.exchange.internal.series;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Input;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.files.Omissions;
import org.latdiff.settings.AnalysisSettings.DecimalMark;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/** The cells of one file, and the line on which each row stands. */
final class Sheet {
  private final Path file;
  private final List<Column> columns;
  private final String lineWord;
  private final List<Warning> warnings = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private int[] lines = {};
  private int rows;
  private int omitted;

  /** An empty sheet, whose messages speak of lines or of rows, as the last argument says. */
  Sheet(Path file, List<Column> columns, String lineWord) {
    this.file = file;
    this.columns = columns;
    this.lineWord = lineWord;
  }

  /** Reads a file, or refuses it with the line at fault. */
  static Sheet read(Path file, Omissions omissions, @Nullable DecimalMark decimal) {
    Path name = Input.name(file);
    try (BufferedInputStream in = Input.open(file)) {
      return NpyHeader.isOpening(Input.opening(in))
          ? NpySheet.read(in, name, omissions)
          : TextSheet.read(in, name, omissions, decimal);
    } catch (EOFException | ZipException e) {
      throw Disk.damaged(name, "its packed data are cut short or spoilt");
    } catch (IOException e) {
      throw Disk.cannotRead(name, e);
    }
  }

  /** Makes room for one more row, and returns its number. */
  int addRow(int line) {
    if (rows == lines.length) {
      reserve(Math.max(64, 1.5 * rows));
    }
    lines[rows] = line;
    return rows++;
  }

  void reserve(double capacity) {
    Require.heap(
        "a table of more than " + rows + " rows",
        capacity >= Integer.MAX_VALUE / 2.0
            ? Double.MAX_VALUE
            : capacity * (8.0 * columns.size() + 44));
    lines = Arrays.copyOf(lines, (int) capacity);
    columns.forEach(column -> column.resize(lines.length));
  }

  Path file() {
    return file;
  }

  List<Column> columns() {
    return columns;
  }

  int rows() {
    return rows;
  }

  int line(int row) {
    return lines[row];
  }

  String lineWord() {
    return lineWord;
  }

  void warn(Warning warning) {
    warnings.add(warning);
  }

  List<Warning> warnings() {
    return warnings;
  }

  /** What was left out of the rows, for the user to check. */
  List<String> notes() {
    return notes;
  }

  void setOmitted(int count) {
    omitted = count;
  }

  int omitted() {
    return omitted;
  }

  /** A cell that may not be empty. */
  double required(Column column, int row) {
    double value = column.at(row);
    if (Double.isNaN(value)) {
      throw new BadInputException(
          Text.format("%s, line %d: %s is empty; fill it in", file, lines[row], column.name()));
    }
    return value;
  }

  /**
   * The rows for each value of a column, in the order of first appearance; all together if there is
   * no column.
   */
  List<int[]> split(int[] chosen, @Nullable Column by) {
    if (by == null) {
      return List.of(chosen);
    }
    Map<Double, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int row : chosen) {
      groups.computeIfAbsent(required(by, row), unused -> IntStream.builder()).add(row);
    }
    return groups.values().stream().map(group -> group.build().toArray()).toList();
  }
}
