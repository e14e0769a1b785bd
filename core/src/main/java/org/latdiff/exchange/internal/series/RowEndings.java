package org.latdiff.exchange.internal.series;

import java.util.List;
import java.util.regex.Pattern;

/**
 * How the rows of a file end, by which a last line that was cut off is told from one that merely
 * lacks its line end.
 */
final class RowEndings {
  /** A whole row ends shorter than all of these with a chance of 1 in their number at most. */
  private static final int FEWEST = 20;

  private static final int ENOUGH = 10_000;
  private static final Pattern BEGINNING = Pattern.compile("(?i)[-+(.,\\ded]*|tru?|fa?l?s?");

  private final int last;
  private final CellKind kind;
  private int seen;
  private int shortest = Integer.MAX_VALUE;
  private int shortestFraction = Integer.MAX_VALUE;
  private boolean someEmpty;

  RowEndings(List<CellKind> kinds) {
    this.last = kinds.size() - 1;
    this.kind = kinds.get(last);
  }

  /** Learns from a whole row. */
  void add(Cells cells) {
    if (cells.isEmpty(last)) {
      someEmpty = true;
    } else if (seen < ENOUGH) {
      seen++;
      shortest = Math.min(shortest, unsigned(cells.text(last)));
      shortestFraction = Math.min(shortestFraction, fraction(cells.text(last)));
    }
  }

  /** Whether a row has too few cells, or ends sooner than any before it. */
  boolean isCut(Cells cells) {
    if (seen < FEWEST || cells.count() != last + 1) {
      return seen >= FEWEST && cells.count() <= last;
    }
    String cell = cells.text(last);
    if (cell.isEmpty()) {
      return !someEmpty;
    }
    return switch (kind) {
      case NUMBER ->
          BEGINNING.matcher(cell).matches()
              && (Double.isNaN(cells.real(last))
                  || unsigned(cell) < shortest
                  || fraction(cell) < shortestFraction);
      case COMPLEX -> !cells.isComplex(last);
      case TRUTH -> BEGINNING.matcher(cell).matches() && Double.isNaN(CellKind.truth(cell));
      case TEXT, DATE -> unsigned(cell) < shortest;
    };
  }

  private static int unsigned(String cell) {
    return cell.length() - (cell.startsWith("-") ? 1 : 0);
  }

  /** The characters from the decimal mark on, any exponent included. */
  private static int fraction(String cell) {
    int mark = Math.max(cell.indexOf('.'), cell.indexOf(','));
    return mark < 0 ? 0 : cell.length() - mark;
  }
}
