package org.latdiff.exchange.internal.series;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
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
    this.commaIsSurelyDecimal = decimal == DecimalMark.COMMA || dialect.delimiter() == ';';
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
    Cells cells = new Cells(dialect.delimiter());
    RowEndings endings = new RowEndings(dialect.kinds());
    while (lines.next()) {
      if (lines.number() < dialect.firstLine()
          || Cells.commentStart(lines.text(), lines.length()) >= 0) {
        continue;
      }
      cells.split(lines.text(), 0, lines.length());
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
    sheet.setOmitted(lines.omitted());
    return sheet;
  }

  private void add(Cells cells) {
    if (cells.filled() > kinds.length || cells.count() < kinds.length) {
      throw lines.refusal(
          lines.number(),
          Text.format(
              "has %d values where the table has %d columns; mend it, or leave it out with `omit`",
              cells.filled(), kinds.length));
    }
    int row = sheet.addRow(lines.number());
    int next = 0;
    for (int cell = 0; cell < kinds.length; cell++) {
      Column column = columns[next++];
      if (kinds[cell] == CellKind.COMPLEX) {
        double[] parts = complex(cells, cell);
        column.set(row, parts[0]);
        columns[next++].set(row, parts[1]);
      } else if (cells.isEmpty(cell)) {
        column.set(row, Double.NaN);
      } else if (kinds[cell] == CellKind.TEXT) {
        column.setWord(row, cells.text(cell));
      } else {
        double truth =
            kinds[cell] == CellKind.TRUTH ? CellKind.truth(cells.text(cell)) : Double.NaN;
        column.set(row, Double.isNaN(truth) ? number(cells, cell) : truth);
      }
    }
  }

  private double[] complex(Cells cells, int cell) {
    double[] parts = CellKind.complex(cells.text(cell));
    if (parts.length > 0 && Math.abs(parts[0]) + Math.abs(parts[1]) < LARGEST) {
      return parts;
    }
    double real = cells.isEmpty(cell) ? Double.NaN : number(cells, cell);
    return new double[] {real, Double.isNaN(real) ? real : 0};
  }

  private double number(Cells cells, int cell) {
    double value = cells.number(cell);
    if (!(Math.abs(value) < LARGEST)) {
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
    if (cells.mark() != 0 && (cells.mark() != mark || (mark == ',' && !commaIsSurelyDecimal))) {
      noteMark(cells.mark(), cells.text(cell));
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
