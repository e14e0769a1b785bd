package org.latdiff.exchange.internal.series;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One of the first lines of a file, without its comment sign if it is a remark. */
record SampleLine(int number, String text, boolean remark) {
  /**
   * Stands for a number that is missing or broken, which the reader must not take for a heading.
   */
  private static final Pattern FAILED =
      Pattern.compile("(?i)[+-]?(nan|inf|infinity|\\*+|n/?a|#\\S+)");

  /** A line in cells, and which of them are values. */
  record Row(SampleLine line, List<String> cells, List<Boolean> numbers) {
    long numberCount() {
      return numbers.stream().filter(Boolean::booleanValue).count();
    }

    /** Empty past the end of the row. */
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  Row split(Cells cells) {
    cells.split(text.toCharArray(), 0, text.length());
    List<String> texts = IntStream.range(0, cells.filled()).mapToObj(cells::text).toList();
    return new Row(
        this,
        texts,
        IntStream.range(0, texts.size())
            .mapToObj(
                c ->
                    !Double.isNaN(cells.number(c))
                        || FAILED.matcher(texts.get(c)).matches()
                        || CellKind.isOtherValue(texts.get(c)))
            .toList());
  }
}
