package org.latdiff.exchange.internal.series;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.io.internal.files.Input;
import org.latdiff.io.internal.files.Lines;
import org.latdiff.io.internal.files.Omissions;
import org.latdiff.io.internal.files.TextFiles;
import org.latdiff.settings.AnalysisSettings.DecimalMark;
import org.latdiff.util.internal.Text;

/** Reads a table of text. */
final class TextSheet {
  /** Beyond this size, the products of the Γ method could overflow. */
  static final double LARGEST = 1e100;

  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

  private static final Pattern KEY = Pattern.compile("(?:<|.*\\]\\[)?(.+?)[\"']?(?:[=:]|[-=]?>)");

  /** The bytes that are kept to be read again, once they have shown the dialect. */
  private static final int LONGEST_OPENING = 1 << 27;

  private final Dialect dialect;
  private final @Nullable DecimalMark decimal;
  private final Lines lines;
  private final Sheet sheet;
  private final CellKind[] kinds;
  private final Column[] columns;
  private char mark;
  private int markLine;
  private String markCell = "";
  private boolean commaIsSurelyDecimal;

  private TextSheet(Path file, Lines lines, Dialect dialect, @Nullable DecimalMark decimal) {
    this.dialect = dialect;
    this.decimal = decimal;
    this.lines = lines;
    this.kinds = dialect.kinds().toArray(CellKind[]::new);
    this.columns =
        IntStream.range(0, kinds.length)
            .boxed()
            .flatMap(c -> Column.of(c + 1, dialect.names().get(c), kinds[c]).stream())
            .toArray(Column[]::new);
    this.sheet = new Sheet(file, List.of(columns), "line");
    this.commaIsSurelyDecimal = decimal == DecimalMark.COMMA || dialect.cells().delimiter() == ';';
  }

  static Sheet read(
      BufferedInputStream in, Path file, Omissions omissions, @Nullable DecimalMark decimal)
      throws IOException {
    Charset charset = TextFiles.charset(Input.opening(in).getBytes(StandardCharsets.ISO_8859_1));
    in.mark(LONGEST_OPENING);
    Dialect dialect = Dialect.sniff(new Lines(in, charset, file, omissions), file, decimal);
    try {
      in.reset();
    } catch (IOException e) {
      throw new BadInputException(
          file
              + " opens with more than the limit of 128 MB of lines that are not data; cut them"
              + " off",
          e);
    }
    in.mark(0);
    return new TextSheet(file, new Lines(in, charset, file, omissions), dialect, decimal).fill();
  }

  private Sheet fill() throws IOException {
    dialect.warnings().forEach(sheet::warn);
    Cells cells = dialect.cells();
    RowEndings endings = new RowEndings(dialect.kinds());
    IntSummaryStatistics comments = new IntSummaryStatistics();
    while (lines.next()) {
      if (lines.number() < dialect.firstLine()) {
        continue;
      }
      boolean comment = cells.commentStart(lines.text(), lines.length()) >= 0;
      cells.split(lines.text(), comment ? 0 : lines.length());
      if (comment || cells.hasRemark()) {
        comments.accept(lines.number());
      }
      if (cells.filled() > 0 && !lines.isEnded() && endings.isCut(cells)) {
        sheet.warn(
            Warning.note(
                    "cut-line",
                    Text.format(
                        "line %d, the last, has no line end and stops short of the others, so it"
                            + " was left out as cut off; if it is whole, end it",
                        lines.number()))
                .with("line", lines.number()));
      } else if (cells.filled() > 0) {
        add(cells);
        endings.add(cells);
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
    if (comments.getCount() > 0) {
      sheet
          .notes()
          .add(
              Text.format(
                  "comments among the data are left out: %d in all, from line %d on",
                  comments.getCount(), comments.getMin()));
    }
    if (cells.delimiter() == Cells.PUNCTUATION) {
      findKeys();
    }
    sheet.setOmitted(lines.omitted());
    return sheet;
  }

  /** A word that never changes, and ends in = or :, names the one cell that follows it. */
  private void findKeys() {
    String before = "";
    String key = "";
    for (Column column : columns) {
      int next = column.number();
      String word = column.words().size() == 1 ? column.words().get(0) : "";
      Matcher named = KEY.matcher(word.matches("[=:]|[-=]>") ? before + word : word);
      if (named.matches()) {
        key = named.group(1);
      } else {
        column.setKey(next < kinds.length && kinds[next].isValue() ? "" : key);
        key = column.name().startsWith("Re ") ? key : "";
      }
      before = word;
    }
  }

  private void add(Cells cells) {
    if (cells.filled() > kinds.length || cells.count() < kinds.length) {
      throw lines.refusal(lines.number(), Dialect.misfit(cells.filled(), kinds.length));
    }
    int row = sheet.addRow(lines.number());
    int next = 0;
    for (int cell = 0; cell < kinds.length; cell++) {
      Column column = columns[next++];
      if (cells.isEmpty(cell)) {
        column.set(row, Double.NaN);
      } else if (!kinds[cell].isValue()) {
        column.setWord(row, cells.text(cell));
      } else {
        double truth =
            kinds[cell] == CellKind.TRUTH ? CellKind.truth(cells.text(cell)) : Double.NaN;
        column.set(row, Double.isNaN(truth) ? number(cells, cell) : truth);
      }
      if (kinds[cell] == CellKind.COMPLEX) {
        columns[next++].set(row, Double.isNaN(column.at(row)) ? Double.NaN : cells.imaginary(cell));
      }
    }
  }

  private double number(Cells cells, int cell) {
    double value = cells.real(cell);
    if (!(Math.abs(value) + Math.abs(cells.imaginary(cell)) < LARGEST)
        || (cells.isComplex(cell) && kinds[cell] != CellKind.COMPLEX)) {
      String text = cells.text(cell);
      if (text.equals("NA")) {
        return Double.NaN;
      }
      String cause =
          text.equals(dialect.names().get(cell))
              ? "repeats the heading; if a new run begins here, add a column named replica, or give"
                  + " each run a file"
              : "is not a finite number below 1e100, in plain digits; mend it, or leave the line"
                  + " out with `omit`";
      throw lines.refusal(
          lines.number(), Text.format("'%.40s' in column %d %s", text, cell + 1, cause));
    }
    char found = cells.mark(cell);
    if (found != 0 && (found != mark || (mark == ',' && !commaIsSurelyDecimal))) {
      noteMark(found, cells.text(cell));
    }
    return value;
  }

  private void noteMark(char found, String cell) {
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
}
