package org.latdiff.exchange.internal.export;

import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Lines of CSV in which numbers keep every digit and text stays text. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("^[=+\\-@\\t\\r]");

  private Csv() {}

  /** One line, with its ending. A NaN is an empty cell. */
  public static String line(List<?> cells) {
    return CSVFormat.DEFAULT.format(cells.stream().map(Csv::cell).toArray()) + "\n";
  }

  /** A spreadsheet would run text that begins like a formula. */
  private static String cell(Object value) {
    if (value instanceof Number number) {
      return Double.isNaN(number.doubleValue()) ? "" : number.toString();
    }
    return FORMULA.matcher(value.toString()).find() ? "'" + value : value.toString();
  }
}
