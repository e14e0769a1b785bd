package org.latdiff.exchange.internal.series;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.exchange.internal.series.Sample.Row;
import org.latdiff.io.internal.files.Json;

/** Where the data of a text file begin, and what the lines above them call the columns. */
final class Headings {
  private static final String DECLARATION = " names: ";

  private Headings() {}

  /** The names in a first line such as {@code # names: ["a", "b"]}, which leaves no guess. */
  static List<String> declared(List<Sample.Line> lines, Path file) {
    return lines.stream()
        .limit(1)
        .filter(line -> line.remark() && line.text().startsWith(DECLARATION + "[\""))
        .map(line -> Json.parse(line.text().substring(DECLARATION.length()), file))
        .flatMap(names -> names.valueStream().map(name -> name.asString("")))
        .toList();
  }

  /**
   * The first row of data.
   *
   * @param data those of the rows that hold a value
   */
  static Optional<Row> firstData(List<Row> rows, List<Row> data, List<CellKind> kinds) {
    return data.stream()
        .filter(
            row ->
                (isData(row, kinds) && !numbersTheColumns(row, data))
                    || sharesWords(row, data.get(data.size() - 1), kinds)
                    || followsHeading(row, rows, kinds.size()))
        .findFirst();
  }

  /** Whether a row is the 0, 1, 2 … that pandas writes over columns that have no names. */
  static boolean numbersTheColumns(Row row, List<Row> data) {
    List<String> cells = row.cells();
    int first = cells.get(0).isEmpty() ? 1 : 0;
    if (!IntStream.range(first, cells.size())
        .allMatch(c -> cells.get(c).equals(String.valueOf(c - first)))) {
      return false;
    }
    return cells.size() > 1
        ? data.get(data.size() - 1).cells().stream().anyMatch(cell -> cell.contains("."))
        : data.size() > 1
            && data.stream().skip(1).noneMatch(other -> other.cell(0).matches("[+-]?\\d+"));
  }

  /**
   * A typing error must be refused, so only a word where a number belongs marks a title or a
   * heading.
   */
  private static boolean isData(Row row, List<CellKind> kinds) {
    return IntStream.range(0, row.cells().size())
        .noneMatch(
            c ->
                (c >= kinds.size()
                        || kinds.get(c) == CellKind.NUMBER
                        || kinds.get(c) == CellKind.COMPLEX)
                    && !row.isValue(c)
                    && row.cell(c)
                        .matches(
                            "(?s)[^\\d+.(-].*|\\(\\D{2}.*|\\d{4}-\\d\\d-\\d\\d.*|\\d+[\\p{L}_"
                                + " ]{2}.*"));
  }

  /** A line of a log is data if it has the words of the others, however spoilt its values are. */
  private static boolean sharesWords(Row row, Row other, List<CellKind> kinds) {
    return kinds.contains(CellKind.TEXT)
        && row.cells().size() == kinds.size()
        && IntStream.range(0, kinds.size())
            .filter(c -> kinds.get(c) == CellKind.TEXT)
            .allMatch(c -> !row.cell(c).isEmpty() && row.cell(c).equals(other.cell(c)));
  }

  /**
   * A full row with a decimal number, under a full row of names, is data however spoilt the rest
   * is.
   */
  private static boolean followsHeading(Row row, List<Row> rows, int width) {
    Row above = rows.get(Math.max(0, rows.indexOf(row) - 1));
    return !above.line().remark()
        && above.valueCount() == 0
        && above.cells().size() == width
        && row.cells().size() == width
        && holdsDecimal(row);
  }

  static boolean holdsDecimal(Row row) {
    return row.cells().stream().anyMatch(cell -> cell.matches("[+-]?\\d*[.,]\\d+([eEdD].*)?"));
  }

  /** The names of the columns; empty where the file gives none. */
  static List<String> names(List<Row> rows, Row first, int width) {
    List<Row> above = rows.subList(0, rows.indexOf(first));
    if (!above.isEmpty()
        && lacksOnlyRowNames(
            above.get(above.size() - 1), rows.subList(above.size(), rows.size()), width)) {
      return Stream.concat(Stream.of(""), above.get(above.size() - 1).cells().stream()).toList();
    }
    return nearest(above, width);
  }

  /** R names each row in a first column, and leaves that column out of the heading. */
  private static boolean lacksOnlyRowNames(Row heading, List<Row> below, int width) {
    boolean quoted =
        heading.line().text().startsWith("\"") && below.get(0).line().text().startsWith("\"");
    return !heading.line().remark()
        && heading.cells().size() == width - 1
        && heading.valueCount() == 0
        && (quoted
            || (heading.cells().stream().allMatch(cell -> cell.matches("\\p{L}[\\w.]*"))
                && IntStream.range(0, Math.min(below.size(), 20))
                    .allMatch(i -> below.get(i).cell(0).equals(String.valueOf(i + 1)))));
  }

  /**
   * The nearest line above the data with a name for each column; one that names an index comes
   * first.
   */
  private static List<String> nearest(List<Row> above, int width) {
    List<String> best = Collections.nCopies(width, "");
    int bestRank = 0;
    for (Row row : above) {
      List<String> cells = row.cells();
      boolean fits =
          cells.size() == width
              || (!row.line().remark()
                  && cells.size() > width
                  && cells.size() <= Cells.MOST
                  && row.equals(above.get(above.size() - 1))
                  && cells.stream().noneMatch(cell -> cell.contains(" "))
                  && row.line().text().matches(".*[,;|\\t].*"));
      boolean sentence =
          row.line().remark()
              && cells.stream().anyMatch(cell -> cell.matches(".*[=:].*|.* .* .*|[\\d.]+"));
      int rank =
          !fits || sentence
              ? 0
              : (row.line().remark() ? 1 : 2)
                  + (cells.stream().anyMatch(Roles::namesARole) ? 2 : 0);
      if (rank > 0 && rank >= bestRank) {
        best = cells;
        bestRank = rank;
      }
    }
    return best;
  }
}
