package org.latdiff.exchange.internal.series;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.series.SampleLine.Row;
import org.latdiff.io.internal.files.Lines;
import org.latdiff.settings.AnalysisSettings.DecimalMark;
import org.latdiff.util.internal.Text;

/**
 * How a file writes its table, as its first lines show.
 *
 * @param firstLine the number of the first line of data
 * @param names of the columns; empty where the file gives none
 * @param warnings on what could be read in another way
 */
record Dialect(
    char delimiter,
    int firstLine,
    List<String> names,
    List<CellKind> kinds,
    List<Warning> warnings) {
  private static final int SAMPLE_LINES = 400;
  private static final int SAMPLE_CHARACTERS = 1 << 22;
  private static final int REMARKS_KEPT = 4;

  private static final Pattern SEVERAL =
      Pattern.compile(
          "([+-]?[\\d.,]+([eEdD][+-]?\\d+)?|\\(.*\\d\\))\\s+\\(?\\s*[+-]?[\\d.,]+.*(?<!im)");

  private static final Pattern ONE_COMMA = Pattern.compile("[+-]?\\d+(,\\d+([eEdD][+-]?\\d+)?)?");

  /** Works it out, or refuses what could be read in two ways. */
  static Dialect sniff(Lines lines, Path file, @Nullable DecimalMark decimal) throws IOException {
    List<SampleLine> sample = sample(lines);
    List<SampleLine> plain = sample.stream().filter(line -> !line.remark()).toList();
    // The later lines are the ones most likely to be data.
    List<SampleLine> body = plain.subList(plain.size() / 2, plain.size());
    char delimiter = delimiter(sample, body, decimal, lines);
    Cells cells = new Cells(delimiter);
    List<Row> rows =
        sample.stream()
            .map(line -> line.split(cells))
            .filter(row -> !row.cells().isEmpty())
            .toList();
    List<Row> data =
        rows.stream().filter(row -> !row.line().remark() && row.numberCount() > 0).toList();
    if (data.isEmpty()) {
      throw new BadInputException(
          file
              + " has no rows of numbers in its first lines; give a text file with a column for"
              + " each observable");
    }
    List<Row> later = data.subList(data.size() / 2, data.size());
    int width = later.stream().mapToInt(row -> row.cells().size()).max().orElseThrow();
    if (width > Cells.MOST) {
      throw lines.refusal(
          later.get(0).line().number(),
          "has more than the limit of "
              + Cells.MOST
              + " columns; put each observable in a column, not a row");
    }
    List<CellKind> kinds = IntStream.range(0, width).mapToObj(c -> kind(later, c)).toList();
    Row first = Headings.firstData(rows, data, kinds).orElse(later.get(0));
    List<String> names = Headings.names(rows, first, width);
    List<Warning> warnings = new ArrayList<>();
    if (names.equals(data.get(0).cells()) && Headings.numbersTheColumns(data.get(0), data)) {
      int line = data.get(0).line().number();
      warnings.add(
          Warning.note(
                  "numeric-heading",
                  Text.format(
                      "line %d counts the columns from 0, so it was taken as their heading; if it"
                          + " is data, put a heading above it",
                      line))
              .with("line", line));
    }
    if (delimiter == Cells.SPACES && names.stream().allMatch(String::isEmpty)) {
      IntStream.range(1, width)
          .filter(c -> mayBeThousands(later, c))
          .limit(1)
          .forEach(c -> warnings.add(splitNumbers(later.get(0), c)));
    }
    List<CellKind> padded =
        IntStream.range(0, names.size())
            .mapToObj(c -> c < width ? kinds.get(c) : CellKind.NUMBER)
            .toList();
    return new Dialect(delimiter, first.line().number(), names, padded, warnings);
  }

  private static List<SampleLine> sample(Lines lines) throws IOException {
    List<SampleLine> sample = new ArrayList<>();
    int characters = 0;
    int remarksInARow = 0;
    while (sample.size() < SAMPLE_LINES && characters < SAMPLE_CHARACTERS && lines.next()) {
      int comment = Cells.commentStart(lines.text(), lines.length());
      String text =
          new String(lines.text(), Math.max(0, comment), lines.length() - Math.max(0, comment));
      if (!text.isBlank() && !text.matches("\\s*\"?sep=.\"?\\s*")) {
        remarksInARow = comment >= 0 ? remarksInARow + 1 : 0;
        characters += comment >= 0 ? 0 : text.length();
        sample.add(new SampleLine(lines.number(), text, comment >= 0));
        if (remarksInARow > REMARKS_KEPT) {
          sample.remove(sample.size() - 1 - REMARKS_KEPT);
        }
      }
    }
    return sample;
  }

  private static char delimiter(
      List<SampleLine> sample, List<SampleLine> body, @Nullable DecimalMark decimal, Lines lines) {
    for (char candidate : new char[] {';', '|', '\t', ','}) {
      Cells cells = new Cells(candidate);
      if (2 * body.stream().filter(line -> line.split(cells).cells().size() > 1).count()
          < Math.max(1, body.size())) {
        continue;
      }
      // Aligned columns mix tabs with spaces, and 1,5 2,5 is two numbers and not three.
      Cells spaced = new Cells(Cells.SPACES);
      boolean mayGroup = candidate == ';' || candidate == '|' || isHeaded(sample, body, cells);
      boolean tidy =
          body.stream()
              .flatMap(line -> line.split(cells).cells().stream())
              .noneMatch(
                  cell ->
                      SEVERAL.matcher(cell).matches()
                          && !(mayGroup && Cells.GROUPED.matcher(cell).matches()));
      boolean doubledTabs =
          candidate == '\t'
              && body.stream()
                  .allMatch(line -> line.text().contains("\t\t") || line.text().startsWith("\t"));
      if ((!tidy || doubledTabs)
          && body.stream().allMatch(line -> line.split(spaced).numberCount() > 0)) {
        return Cells.SPACES;
      }
      return candidate == ',' && commaIsDecimal(sample, body, decimal, lines) ? ';' : candidate;
    }
    // One column, whose heading may have spaces in it.
    return body.stream().allMatch(line -> line.text().strip().matches("\\S+"))
        ? body.stream().anyMatch(line -> line.text().contains(";"))
                || body.stream().noneMatch(line -> line.text().strip().endsWith(","))
            ? ';'
            : ','
        : Cells.SPACES;
  }

  /** Whether some line has a word for each cell of the data. */
  private static boolean isHeaded(List<SampleLine> sample, List<SampleLine> body, Cells cells) {
    int width = body.get(0).split(cells).cells().size();
    return sample.stream()
        .limit(REMARKS_KEPT + 4)
        .map(line -> line.split(cells))
        .anyMatch(
            row ->
                row.cells().size() == width
                    && row.cells().stream().allMatch(cell -> cell.matches("\\p{L}\\S*")));
  }

  /** Whether a column could be the last three digits of the one before, which is no counter. */
  private static boolean mayBeThousands(List<Row> rows, int column) {
    Function<Row, String> joined = row -> row.cell(column - 1) + " " + row.cell(column);
    return rows.stream()
            .allMatch(
                row ->
                    Cells.GROUPED.matcher(joined.apply(row)).matches()
                        && row.line().text().contains(joined.apply(row)))
        && IntStream.range(1, rows.size())
            .anyMatch(i -> rows.get(i).cell(column - 1).equals(rows.get(i - 1).cell(column - 1)));
  }

  private static Warning splitNumbers(Row row, int column) {
    return Warning.doubt(
            "split-numbers",
            Text.format(
                "'%s %s' on line %d was read as two columns, but may be one number with a space"
                    + " after its thousands; take out such spaces, or give each column a heading",
                row.cell(column - 1), row.cell(column), row.line().number()))
        .with("line", row.line().number());
  }

  /** 3,25 is one number or two, and only a heading or the user can say which. */
  private static boolean commaIsDecimal(
      List<SampleLine> sample, List<SampleLine> body, @Nullable DecimalMark decimal, Lines lines) {
    if (!body.stream().allMatch(line -> ONE_COMMA.matcher(line.text().strip()).matches())) {
      return false;
    }
    if (decimal != null) {
      return decimal == DecimalMark.COMMA;
    }
    int first =
        IntStream.range(0, sample.size())
            .filter(i -> ONE_COMMA.matcher(sample.get(i).text().strip()).matches())
            .findFirst()
            .orElseThrow();
    boolean headed = first > 0 && !sample.get(first - 1).remark();
    boolean twoNames = first > 0 && sample.get(first - 1).split(new Cells(',')).cells().size() == 2;
    if (!headed && !twoNames) {
      throw lines.refusal(
          sample.get(first).number(),
          "'"
              + sample.get(first).text().strip()
              + "' is one number with a decimal comma, or two whole numbers; say which with"
              + " `decimal` comma or `decimal` point");
    }
    return !twoNames;
  }

  /**
   * A column that only looks like numbers, such as 1.234,5, counts too, so that it is refused and
   * not skipped.
   */
  private static CellKind kind(List<Row> rows, int column) {
    List<Row> filled = rows.stream().filter(row -> !row.cell(column).isEmpty()).toList();
    long values =
        filled.stream()
            .filter(
                row ->
                    row.numbers().get(column)
                        || row.cell(column).matches("[+-]?\\d[\\d ,.']*[,.]\\d+%?"))
            .count();
    return CellKind.of(
        filled.stream().map(row -> row.cell(column)).toList(), 2 * values >= filled.size());
  }
}
