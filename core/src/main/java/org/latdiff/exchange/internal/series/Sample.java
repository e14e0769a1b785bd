package org.latdiff.exchange.internal.series;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Lines;
import org.latdiff.settings.AnalysisSettings.DecimalMark;

/** The first lines of a file, and the plainest delimiter that leaves no number inside a word. */
final class Sample {
  private static final int LINES = 400;
  private static final int CHARACTERS = 1 << 22;
  private static final int REMARKS_KEPT = 4;

  private static final String MONTH =
      "\\b(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)(?:[a-z]*(?:ary|ber)|ch|il|e|y|ust)?";
  private static final String TIME =
      "\\d:\\d\\d\\S*(?: [AP]M)?(?: (?:UTC|GMT|CET|[A-Z]{1,2}[SD]T|[+-]0\\d[03]0)\\b)?";
  private static final Pattern DATE =
      Pattern.compile(
          ("\\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? (?:" + MONTH + " \\d\\d? \\d" + TIME)
              + (" \\d{4}\\b|(?=\\d\\d? " + MONTH + "|" + MONTH + "))|" + TIME)
              + ("|\\b\\d\\d?[ -]" + MONTH + "[ -]\\d{4}\\b")
              + ("|" + MONTH + " \\d\\d?\\b(?![.\\d])(?:,? 20\\d\\d\\b(?!\\.))?")
              + "|\\b\\d{1,4}([-/.])\\d\\d?\\1\\d{1,4}\\b");

  private static final Pattern BRACKET = Pattern.compile("[\\[\\]{}()]");
  private static final Pattern ONE_COMMA = Pattern.compile("[+-]?\\d+(,\\d+([eEdD][+-]?\\d+)?)?");
  private static final Pattern LONE_COMMA =
      Pattern.compile("(?<![\\w.,]|\\d:|[\\d,][eE]?[+-])\\d++,\\d++(?!\\.|,\\S)");

  /** As in "plaq 0,59" or "S=1,234.5", which are no label and number. */
  private static final Pattern INNER_COMMA =
      Pattern.compile("^[^.]*+$|(?<![\\w.,])\\d{1,3},\\d{3}(?!\\d)");

  /** As in "trajectory #7: 0.59", which is no comment. */
  private static final Pattern NUMBERED = Pattern.compile("\\p{L} #\\d++.*\\d\\.\\d");

  /** A line, without its comment sign if it is a remark. */
  record Line(int number, String text, boolean remark) {}

  /**
   * A line in cells.
   *
   * @param count with any empty cells at its end
   */
  record Row(Line line, List<String> cells, List<CellKind> kinds, int count) {
    boolean isValue(int column) {
      return column < kinds.size() && kinds.get(column).isValue();
    }

    long valueCount() {
      return kinds.stream().filter(CellKind::isValue).count();
    }

    /** Empty past the end of the row. */
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  private final Lines source;
  private final @Nullable DecimalMark decimal;
  private final Cells finest;
  private final List<Line> lines = new ArrayList<>();

  /** The later lines, which are the ones most likely to be data. */
  private final List<Line> body;

  Sample(Lines source, @Nullable DecimalMark decimal) throws IOException {
    this.source = source;
    this.decimal = decimal;
    this.finest = cells(Cells.PUNCTUATION);
    int characters = 0;
    int remarksInARow = 0;
    while (lines.size() < LINES && characters < CHARACTERS && source.next()) {
      int comment = finest.commentStart(source.text(), source.length());
      String text =
          new String(source.text(), Math.max(0, comment), source.length() - Math.max(0, comment));
      if (!text.isBlank() && !text.matches("\\s*\"?sep=.\"?\\s*")) {
        remarksInARow = comment >= 0 ? remarksInARow + 1 : 0;
        characters += comment >= 0 ? 0 : text.length();
        lines.add(new Line(source.number(), text, comment >= 0));
        if (remarksInARow > REMARKS_KEPT) {
          lines.remove(lines.size() - 1 - REMARKS_KEPT);
        }
      }
    }
    List<Line> plain = lines.stream().filter(line -> !line.remark()).toList();
    this.body = plain.subList(plain.size() / 2, plain.size());
  }

  private Cells cells(char delimiter) {
    return new Cells(delimiter, decimal == DecimalMark.COMMA);
  }

  List<Line> lines() {
    return lines;
  }

  static List<Row> split(List<Line> lines, Cells cells) {
    return lines.stream().map(line -> split(line, cells)).toList();
  }

  private static Row split(Line line, Cells cells) {
    cells.split(line.text().toCharArray(), line.text().length());
    List<String> texts = IntStream.range(0, cells.filled()).mapToObj(cells::text).toList();
    List<CellKind> kinds = new ArrayList<>();
    IntStream.range(0, texts.size()).forEach(c -> kinds.add(CellKind.of(cells, c)));
    if (kinds.contains(CellKind.TEXT)) {
      BitSet dated = new BitSet();
      DATE.matcher(String.join(" ", texts))
          .results()
          .forEach(date -> dated.set(date.start(), date.end()));
      for (int c = 0, at = 0; c < texts.size(); at += texts.get(c++).length() + 1) {
        if (!dated.get(at, at + texts.get(c).length()).isEmpty()) {
          kinds.set(c, CellKind.DATE);
        }
      }
    }
    return new Row(line, texts, kinds, cells.count());
  }

  /** The tokeniser for the file, or a refusal of what could be read in two ways. */
  Cells tokeniser() {
    Cells spaced = cells(Cells.SPACES);
    Optional<Cells> delimited =
        Stream.of(';', '|', '\t', ',')
            .map(this::cells)
            .filter(cells -> isCommon(line -> width(line, cells) > 1))
            .findFirst();
    List<Cells> candidates = new ArrayList<>(delimited.stream().toList());
    if (delimited.isEmpty() && body.stream().allMatch(line -> width(line, spaced) <= 1)) {
      // One column, whose heading may have spaces in it.
      candidates.addAll(List.of(cells(';'), cells(',')));
    }
    candidates.add(spaced);
    Cells chosen = candidates.stream().filter(this::suits).findFirst().orElse(finest);
    if (chosen.delimiter() == Cells.PUNCTUATION) {
      refuseAmbiguities();
    }
    return chosen.delimiter() == ',' && commaIsDecimal() ? cells(';') : chosen;
  }

  private static int width(Line line, Cells cells) {
    cells.split(line.text().toCharArray(), line.text().length());
    return cells.filled();
  }

  private boolean isCommon(Predicate<Line> trait) {
    return 2 * body.stream().filter(trait).count() >= Math.max(1, body.size());
  }

  private static Predicate<Line> has(Pattern pattern) {
    return line -> pattern.matcher(line.text()).find();
  }

  private boolean suits(Cells cells) {
    List<Row> rows = split(body, cells);
    char delimiter = cells.delimiter();
    if (rows.stream().allMatch(row -> row.valueCount() == 0)
        || isCommon(has(NUMBERED))
        || (delimiter == '\t'
            && body.stream().allMatch(line -> line.text().matches("\t.*|.*\t\t.*")))) {
      return false;
    }
    int width = rows.get(rows.size() / 2).count();
    boolean ragged = 10 * rows.stream().filter(row -> row.count() != width).count() > rows.size();
    if (!ragged && rows.stream().map(row -> row.cells().indexOf("")).distinct().count() > 1) {
      // Only this delimiter shows which cells are empty.
      return true;
    }
    boolean headed =
        lines.stream()
            .limit(REMARKS_KEPT + 4)
            .anyMatch(line -> width(line, cells) == width && !holdsValue(line.text()));
    if (!headed
        && (delimiter == '\t' || delimiter == ',')
        && rows.stream()
            .flatMap(row -> row.cells().stream())
            .anyMatch(Pattern.compile(Cells.GROUPED).asMatchPredicate())) {
      return false;
    }
    // Labels such as m=0.1 keep coming back.
    boolean cutsNumbers = delimiter == ',' && isCommon(has(INNER_COMMA));
    int labels = ragged || cutsNumbers ? 0 : Math.max(1, rows.size() / 4);
    for (int c : IntStream.range(0, rows.stream().mapToInt(Row::count).max().orElse(0)).toArray()) {
      // A stray cell among numbers is refused with its line; aligned columns mix tabs with spaces.
      if (ragged || delimiter == '\t' || rows.stream().noneMatch(row -> row.isValue(c))) {
        List<String> hiding =
            rows.stream()
                .filter(row -> !row.isValue(c))
                .map(row -> row.cell(c))
                .distinct()
                .filter(cell -> (!headed || BRACKET.matcher(cell).find()) && holdsValue(cell))
                .toList();
        if (hiding.size() > labels
            || hiding.stream().filter(cell -> !Character.isLetter(cell.charAt(0))).count() > 1) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean holdsValue(String text) {
    return split(new Line(0, text, false), finest).valueCount() > 0;
  }

  private void refuseAmbiguities() {
    if (decimal == null && isCommon(has(LONE_COMMA))) {
      throw openComma(body.stream().filter(has(LONE_COMMA)).findFirst().orElseThrow());
    }
    for (Line line : lines) {
      if (!line.remark()
          && line.text().matches("[^\\[\\]{}()]*+[\\[{(][^\\]})]*+")
          && split(line, finest).valueCount() > 1) {
        throw source.refusal(
            line.number(), "opens a bracket that it does not close; print each row on one line");
      }
    }
  }

  /** 3,25 is one number or two, and only a heading or the user can say which. */
  private boolean commaIsDecimal() {
    if (!body.stream().allMatch(line -> ONE_COMMA.matcher(line.text().strip()).matches())) {
      return false;
    }
    if (decimal != null) {
      return decimal == DecimalMark.COMMA;
    }
    int first =
        IntStream.range(0, lines.size())
            .filter(i -> ONE_COMMA.matcher(lines.get(i).text().strip()).matches())
            .findFirst()
            .orElseThrow();
    boolean twoNames = first > 0 && width(lines.get(first - 1), cells(',')) == 2;
    if (!twoNames && (first == 0 || lines.get(first - 1).remark())) {
      throw openComma(lines.get(first));
    }
    return !twoNames;
  }

  private BadInputException openComma(Line line) {
    return source.refusal(
        line.number(),
        "'"
            + LONE_COMMA
                .matcher(line.text())
                .results()
                .map(MatchResult::group)
                .findFirst()
                .orElse(line.text().strip())
            + "' is one number with a decimal comma, or two whole numbers; say which with"
            + " `decimal` comma or `decimal` point");
  }

  /** The kind of a column, from some of its rows. */
  static CellKind kindOf(List<Row> rows, int column) {
    List<Row> filled = rows.stream().filter(row -> !row.cell(column).isEmpty()).toList();
    List<CellKind> kinds = filled.stream().map(row -> row.kinds().get(column)).toList();
    long values = kinds.stream().filter(CellKind::isValue).count();
    // Beside plain numbers, (1.5) and 1.5- are an accountant's, and must be refused too.
    long marked =
        filled.stream().filter(row -> row.cell(column).matches("\\([\\d.,]+\\)|[\\d.,]+-")).count();
    boolean numeric = 2 * (values + (values > 0 ? marked : 0)) >= kinds.size();
    double[] truths =
        filled.stream()
            .mapToDouble(row -> CellKind.truth(row.cell(column)))
            .filter(t -> t >= 0)
            .toArray();
    if (2 * truths.length > kinds.size()
        && (numeric || Arrays.stream(truths).distinct().count() == 2)) {
      return CellKind.TRUTH;
    }
    if (numeric) {
      return kinds.contains(CellKind.COMPLEX) ? CellKind.COMPLEX : CellKind.NUMBER;
    }
    return 2 * Collections.frequency(kinds, CellKind.DATE) > kinds.size()
        ? CellKind.DATE
        : CellKind.TEXT;
  }
}
