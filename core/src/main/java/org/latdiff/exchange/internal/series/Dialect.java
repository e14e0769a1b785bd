package org.latdiff.exchange.internal.series;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.series.Sample.Row;
import org.latdiff.io.internal.files.Lines;
import org.latdiff.settings.AnalysisSettings.DecimalMark;
import org.latdiff.util.internal.Text;

/**
 * How a file writes its table, as its first lines show.
 *
 * @param firstLine the number of the first line of data
 * @param names of the columns; null where the file gives none
 * @param warnings on what could be read in another way
 */
record Dialect(
    Cells cells,
    int firstLine,
    List<@Nullable String> names,
    List<CellKind> kinds,
    List<Warning> warnings) {
  /** So many lines with the same words are a table of their own, and no title. */
  private static final int FEWEST_ALIKE = 8;

  /** Works it out, or refuses what could be read in two ways. */
  static Dialect sniff(Lines lines, Path file, @Nullable DecimalMark decimal) throws IOException {
    Sample sample = new Sample(lines, decimal);
    List<String> declared = Headings.declared(sample.lines(), file);
    Cells cells = sample.tokeniser();
    List<Row> rows =
        Sample.split(sample.lines(), cells).stream().filter(row -> !row.cells().isEmpty()).toList();
    List<Row> data =
        rows.stream().filter(row -> !row.line().remark() && row.valueCount() > 0).toList();
    if (data.isEmpty()) {
      throw new BadInputException(
          file
              + " has no rows of numbers in its first lines; give a text file with a column for"
              + " each observable");
    }
    List<Row> later = data.subList(data.size() / 2, data.size());
    int width = later.stream().mapToInt(row -> row.cells().size()).max().orElseThrow();
    if (Math.max(width, declared.size()) > Cells.MOST) {
      throw lines.refusal(
          later.get(0).line().number(),
          "has more than the limit of "
              + Cells.MOST
              + " columns; put each observable in a column, not a row");
    }
    List<Row> shorter = later.stream().filter(row -> row.count() < width).toList();
    if (shorter.size() >= FEWEST_ALIKE && later.size() - shorter.size() >= FEWEST_ALIKE) {
      throw lines.refusal(
          shorter.get(0).line().number(), misfit(shorter.get(0).cells().size(), width));
    }
    List<CellKind> kinds =
        IntStream.range(0, width).mapToObj(c -> Sample.kindOf(later, c)).toList();
    Row first =
        declared.isEmpty()
            ? Headings.firstData(rows, data, kinds).orElse(later.get(0))
            : data.get(0);
    List<String> names = declared.isEmpty() ? Headings.names(rows, first, width) : declared;
    List<Warning> warnings = new ArrayList<>();
    List<Row> above = data.subList(0, data.indexOf(first));
    above.stream()
        .filter(row -> row.cells().equals(names))
        .filter(row -> Headings.numbersTheColumns(row, data) || Headings.holdsDecimal(row))
        .forEach(row -> warnings.add(numericHeading(row.line().number())));
    List<Row> unread = above.stream().filter(row -> !row.cells().equals(names)).toList();
    if (!unread.isEmpty()) {
      warnings.add(unread(unread));
    }
    if (names.stream().allMatch(String::isEmpty)) {
      IntStream.range(1, width)
          .mapToObj(
              c -> splitNumbers(later, c, cells.isSpaced() ? List.of(" ", ",") : List.of(",")))
          .flatMap(List::stream)
          .limit(1)
          .forEach(warnings::add);
    }
    return new Dialect(
        cells,
        first.line().number(),
        names.stream().map(name -> name.isEmpty() && declared.isEmpty() ? null : name).toList(),
        IntStream.range(0, names.size())
            .mapToObj(c -> c < width ? kinds.get(c) : CellKind.NUMBER)
            .toList(),
        warnings);
  }

  /** Why a row with so many cells is refused. */
  static String misfit(int cells, int columns) {
    return Text.format(
        "has %d values where the table has %d columns; mend it, leave it out with `omit`, or pick"
            + " one kind of line from a log with grep",
        cells, columns);
  }

  private static Warning numericHeading(int line) {
    return Warning.note(
            "numeric-heading",
            Text.format(
                "line %d holds numbers, but was taken as the heading; if it is data, put a heading"
                    + " above it",
                line))
        .with("line", line);
  }

  /** Of the lines with numbers that stand above the data, and are not their heading. */
  private static Warning unread(List<Row> rows) {
    int first = rows.get(0).line().number();
    int last = rows.get(rows.size() - 1).line().number();
    boolean table =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.line().text().replaceAll("[\\d\\s.+-]", ""), Collectors.counting()))
            .values()
            .stream()
            .anyMatch(alike -> alike >= FEWEST_ALIKE);
    String text =
        Text.format(
            "the numbers on %s do not fit the columns below, and were left out as a title; if they"
                + " are data, give them a file of their own, and otherwise `omit` them",
            first == last ? "line " + first : "lines " + first + " to " + last);
    return (table ? Warning.doubt("unread-rows", text) : Warning.note("title", text))
        .with("first_line", first)
        .with("last_line", last);
  }

  /** A doubt if a column could be the last three digits of the one before, which is no counter. */
  private static List<Warning> splitNumbers(List<Row> rows, int column, List<String> marks) {
    for (String mark : marks) {
      Function<Row, String> joined = row -> row.cell(column - 1) + mark + row.cell(column);
      if (rows.stream()
              .allMatch(
                  row ->
                      joined.apply(row).replace(mark, " ").matches(Cells.GROUPED)
                          && row.line().text().contains(joined.apply(row)))
          && IntStream.range(1, rows.size())
              .anyMatch(
                  i -> rows.get(i).cell(column - 1).equals(rows.get(i - 1).cell(column - 1)))) {
        int line = rows.get(0).line().number();
        return List.of(
            Warning.doubt(
                    "split-numbers",
                    Text.format(
                        "'%s' on line %d was read as two columns, but may be one number with a"
                            + " mark after its thousands; take out such marks, or give each column"
                            + " a heading",
                        joined.apply(rows.get(0)), line))
                .with("line", line));
      }
    }
    return List.of();
  }
}
