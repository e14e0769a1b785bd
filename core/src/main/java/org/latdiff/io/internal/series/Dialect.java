package org.latdiff.io.internal.series;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.settings.AnalysisSettings.DecimalMark;

/**
 * How a file writes its table, as its first lines show.
 *
 * @param firstLine the number of the first line of data
 * @param names of the columns; empty where the file gives none
 * @param numeric whether each column holds numbers
 */
record Dialect(char delimiter, int firstLine, List<String> names, List<Boolean> numeric) {
  private static final int SAMPLE_LINES = 400;
  private static final int SAMPLE_CHARACTERS = 1 << 22;
  private static final int REMARKS_KEPT = 4;

  /**
   * Stands for a number that is missing or broken, which the reader must not take for a heading.
   */
  private static final Pattern FAILED =
      Pattern.compile("(?i)[+-]?(nan|inf|infinity|\\*+|n/?a|#\\S+)");

  private static final Pattern ONE_COMMA = Pattern.compile("[+-]?\\d+(,\\d+([eEdD][+-]?\\d+)?)?");

  private record Line(int number, String text, boolean remark) {}

  /** A line in cells, and which of them are numbers. */
  private record Row(Line line, List<String> cells, List<Boolean> numbers) {
    long numberCount() {
      return numbers.stream().filter(Boolean::booleanValue).count();
    }
  }

  /** Works it out, or refuses what could be read in two ways. */
  static Dialect sniff(Lines lines, Path file, @Nullable DecimalMark decimal) throws IOException {
    List<Line> sample = sample(lines);
    List<Line> plain = sample.stream().filter(line -> !line.remark()).toList();
    // The later lines are the ones most likely to be data.
    List<Line> body = plain.subList(plain.size() / 2, plain.size());
    char delimiter = delimiter(sample, body, decimal, lines);
    Cells cells = new Cells(delimiter);
    List<Row> rows =
        sample.stream()
            .map(line -> row(line, cells))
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
    List<Boolean> numeric = IntStream.range(0, width).mapToObj(c -> isNumeric(later, c)).toList();
    Row first =
        data.stream()
            .filter(row -> isData(row, numeric, data) || followsHeading(row, rows, width))
            .findFirst()
            .orElse(later.get(0));
    List<String> names =
        names(
            rows.stream().filter(row -> row.line().number() < first.line().number()).toList(),
            width);
    List<Boolean> padded =
        IntStream.range(0, names.size()).mapToObj(c -> c >= width || numeric.get(c)).toList();
    return new Dialect(delimiter, first.line().number(), names, padded);
  }

  private static List<Line> sample(Lines lines) throws IOException {
    List<Line> sample = new ArrayList<>();
    int characters = 0;
    int remarksInARow = 0;
    while (sample.size() < SAMPLE_LINES && characters < SAMPLE_CHARACTERS && lines.next()) {
      int comment = Cells.commentStart(lines.text(), lines.length());
      String text =
          new String(lines.text(), Math.max(0, comment), lines.length() - Math.max(0, comment));
      if (!text.isBlank() && !text.matches("\\s*\"?sep=.\"?\\s*")) {
        remarksInARow = comment >= 0 ? remarksInARow + 1 : 0;
        characters += comment >= 0 ? 0 : text.length();
        sample.add(new Line(lines.number(), text, comment >= 0));
        if (remarksInARow > REMARKS_KEPT) {
          sample.remove(sample.size() - 1 - REMARKS_KEPT);
        }
      }
    }
    return sample;
  }

  private static char delimiter(
      List<Line> sample, List<Line> body, @Nullable DecimalMark decimal, Lines lines) {
    for (char candidate : new char[] {';', '|', '\t', ','}) {
      Cells cells = new Cells(candidate);
      if (2 * body.stream().filter(line -> row(line, cells).cells().size() > 1).count()
          < Math.max(1, body.size())) {
        continue;
      }
      // Aligned columns mix tabs with spaces, and 1,5 2,5 is two numbers and not three.
      Cells spaced = new Cells(Cells.SPACES);
      boolean tidy =
          body.stream()
              .flatMap(line -> row(line, cells).cells().stream())
              .noneMatch(
                  cell -> cell.matches("[+-]?[\\d.,]+([eEdD][+-]?\\d+)?\\s+[+-]?[\\d.,]+.*"));
      boolean doubledTabs =
          candidate == '\t'
              && body.stream()
                  .allMatch(line -> line.text().contains("\t\t") || line.text().startsWith("\t"));
      if ((!tidy || doubledTabs)
          && body.stream().allMatch(line -> row(line, spaced).numberCount() > 0)) {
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

  /** 3,25 is one number or two, and only a heading or the user can say which. */
  private static boolean commaIsDecimal(
      List<Line> sample, List<Line> body, @Nullable DecimalMark decimal, Lines lines) {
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
    boolean twoNames = first > 0 && row(sample.get(first - 1), new Cells(',')).cells().size() == 2;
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

  private static Row row(Line line, Cells cells) {
    cells.split(line.text().toCharArray(), 0, line.text().length());
    List<String> texts = IntStream.range(0, cells.filled()).mapToObj(cells::text).toList();
    return new Row(
        line,
        texts,
        IntStream.range(0, texts.size())
            .mapToObj(c -> !Double.isNaN(cells.number(c)) || FAILED.matcher(texts.get(c)).matches())
            .toList());
  }

  /**
   * A column that only looks like numbers, such as 1.234,5, counts too, so that it is refused and
   * not skipped.
   */
  private static boolean isNumeric(List<Row> rows, int column) {
    List<Row> filled =
        rows.stream()
            .filter(row -> column < row.cells().size() && !row.cells().get(column).isEmpty())
            .toList();
    return 2
            * filled.stream()
                .filter(
                    row ->
                        row.numbers().get(column)
                            || row.cells().get(column).matches("[+-]?\\d[\\d ,.']*[,.]\\d+%?"))
                .count()
        >= filled.size();
  }

  /**
   * Whether a line is where the data begin, rather than a title or a heading with a number in it.
   */
  private static boolean isData(Row row, List<Boolean> numeric, List<Row> data) {
    List<String> cells = row.cells();
    boolean counting =
        cells.size() > 1
            && IntStream.range(0, cells.size())
                .allMatch(
                    c ->
                        cells
                            .get(c)
                            .equals(
                                cells.get(0).isEmpty()
                                    ? c == 0 ? "" : String.valueOf(c - 1)
                                    : String.valueOf(c)));
    if (counting
        && data.get(data.size() - 1).cells().stream().anyMatch(cell -> cell.contains("."))) {
      return false;
    }
    // A typing error must be refused, so only a word where a number belongs marks a heading.
    return IntStream.range(0, cells.size())
        .noneMatch(
            c ->
                (c >= numeric.size() || numeric.get(c))
                    && !row.numbers().get(c)
                    && cells
                        .get(c)
                        .matches("(?s)[^\\d+.-].*|\\d{4}-\\d\\d-\\d\\d.*|\\d+[\\p{L}_ ]{2}.*"));
  }

  /**
   * A full row with a decimal number, under a full row of names, is data however spoilt the rest
   * is.
   */
  private static boolean followsHeading(Row row, List<Row> rows, int width) {
    Row above = rows.get(Math.max(0, rows.indexOf(row) - 1));
    return !above.line().remark()
        && above.numberCount() == 0
        && above.cells().size() == width
        && row.cells().size() == width
        && row.cells().stream().anyMatch(cell -> cell.matches("[+-]?\\d*[.,]\\d+([eEdD].*)?"));
  }

  /**
   * The nearest line above the data with a name for each column; one that names an index comes
   * first.
   */
  private static List<String> names(List<Row> above, int width) {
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
                  + (cells.stream().anyMatch(Histories::namesARole) ? 2 : 0);
      if (rank > 0 && rank >= bestRank) {
        best = cells;
        bestRank = rank;
      }
    }
    return best;
  }
}
