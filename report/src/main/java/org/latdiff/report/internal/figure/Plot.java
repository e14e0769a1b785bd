package org.latdiff.report.internal.figure;

import java.util.List;
import java.util.stream.Stream;

/**
 * Curves and points on one pair of axes. A title or a label that is the name of an observable or a
 * coupling is drawn in a physicist's words, and an empty label of y stands for the title's symbol.
 *
 * @param staggered whether sets of points at the same whole numbers are drawn side by side
 */
public record Plot(
    String title,
    String xLabel,
    String yLabel,
    boolean logarithmic,
    boolean staggered,
    List<Series> series)
    implements Panel {
  /** Empty, with linear axes. */
  public static Plot of(String title, String xLabel, String yLabel) {
    return new Plot(title, xLabel, yLabel, false, false, List.of());
  }

  /** This plot with a logarithmic vertical axis, which leaves out values that are not positive. */
  public Plot logarithmicY() {
    return new Plot(title, xLabel, yLabel, true, staggered, series);
  }

  /** This plot with its sets of points side by side, so that none hides another. */
  public Plot sideBySide() {
    return new Plot(title, xLabel, yLabel, logarithmic, true, series);
  }

  /** This plot with one more series. */
  public Plot with(Series next) {
    return new Plot(
        title,
        xLabel,
        yLabel,
        logarithmic,
        staggered,
        Stream.concat(series.stream(), Stream.of(next)).toList());
  }

  /** This plot with a line in the next colour. */
  public Plot withLine(String name, double[] x, double[] y) {
    return with(Series.of(name, Series.Style.LINE, series.size(), x, y));
  }

  /** This plot with a curve that is known exactly. */
  public Plot withExact(String name, double[] x, double[] y) {
    return with(Series.of(name, Series.Style.DASHED, Series.BLACK, x, y));
  }
}
