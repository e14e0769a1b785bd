package org.latdiff.report.internal.figure;

import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.stats.Estimate;

/**
 * Points, and how to draw them.
 *
 * @param name in the legend; empty to stay out of it
 * @param colour an index into the palette
 * @param errors one standard error at each point; empty if there are none
 */
@SuppressWarnings("ArrayRecordComponent")
public record Series(
    String name, Style style, int colour, double[] x, double[] y, double[] errors) {
  /** The colour of exact values and guides to the eye. */
  public static final int BLACK = -1;

  /** Ways to draw. A line's errors are a band, and those of points are bars. */
  public enum Style {
    LINE,
    DASHED,
    POINTS,
    /** The outline of a histogram whose bins are centred on the points. */
    STEPS
  }

  /** A series without errors. */
  public static Series of(String name, Style style, int colour, double[] x, double[] y) {
    return new Series(name, style, colour, x, y, new double[0]);
  }

  /** Estimates with their errors. */
  public static Series of(String name, Style style, int colour, double[] x, List<Estimate> y) {
    return new Series(
        name,
        style,
        colour,
        x,
        y.stream().mapToDouble(Estimate::value).toArray(),
        y.stream().mapToDouble(Estimate::error).toArray());
  }

  /** A dashed guide from one point to another. */
  public static Series guide(String name, int colour, double x0, double y0, double x1, double y1) {
    return of(name, Style.DASHED, colour, new double[] {x0, x1}, new double[] {y0, y1});
  }

  /** Evenly spaced values, with both ends. */
  public static double[] range(double from, double to, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> from + (to - from) * i / Math.max(1, count - 1))
        .toArray();
  }

  double error(int point) {
    return errors.length == 0 ? Double.NaN : errors[point];
  }
}
