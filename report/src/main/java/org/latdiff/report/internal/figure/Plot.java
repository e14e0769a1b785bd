package org.latdiff.report.internal.figure;

import java.util.List;
import java.util.stream.Stream;

/** Curves and points on one pair of axes. */
public record Plot(
    String title, String xLabel, String yLabel, boolean logarithmic, List<Series> series)
    implements Panel {
  /** Empty, with linear axes. */
  public static Plot of(String title, String xLabel, String yLabel) {
    return new Plot(title, xLabel, yLabel, false, List.of());
  }

  /** This plot with a logarithmic vertical axis, which leaves out values that are not positive. */
  public Plot logarithmicY() {
    return new Plot(title, xLabel, yLabel, true, series);
  }

  /** This plot with one more series. */
  public Plot with(Series next) {
    return new Plot(
        title,
        xLabel,
        yLabel,
        logarithmic,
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
