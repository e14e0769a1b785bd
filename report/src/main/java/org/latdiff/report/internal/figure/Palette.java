package org.latdiff.report.internal.figure;

import java.awt.Color;
import java.awt.Paint;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.jfree.chart.renderer.PaintScale;
import org.jfree.chart.util.ShapeUtils;

/** Colours that readers with any common colour blindness can tell apart. */
final class Palette {
  /** Okabe and Ito's set, with a purple and a grey for their black and their faint yellow. */
  private static final int[] LINES = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x5E3C99, 0x8C8C8C
  };

  private static final int[] RISING = {0xFFFFFF, 0x9ECAE1, 0x2171B5, 0x08214B};
  private static final int[] DIVERGING = {0x08458A, 0x6BAED6, 0xF7F7F7, 0xF5A250, 0x9A3B00};

  private Palette() {}

  static Color line(int index) {
    return index == Series.BLACK ? Color.BLACK : new Color(LINES[index % LINES.length]);
  }

  /** Shapes tell series apart in grey print too. */
  static Shape marker(int index) {
    return switch (Math.floorMod(index, 5)) {
      case 0 -> new Ellipse2D.Double(-2.5, -2.5, 5, 5);
      case 1 -> new Rectangle2D.Double(-2.2, -2.2, 4.4, 4.4);
      case 2 -> ShapeUtils.createDiamond(3);
      case 3 -> ShapeUtils.createUpTriangle(2.7f);
      default -> ShapeUtils.createDownTriangle(2.7f);
    };
  }

  /** A scale that spans a map's values. */
  static PaintScale scale(HeatMap map) {
    DoubleSummaryStatistics all =
        Arrays.stream(map.values()).flatMapToDouble(Arrays::stream).summaryStatistics();
    double reach = Math.max(1e-12, Math.max(-all.getMin(), all.getMax()));
    return map.signed()
        ? new Ramp(true, -reach, reach)
        : new Ramp(false, all.getMin(), Math.max(all.getMax(), all.getMin() + 1e-6 * reach));
  }

  private record Ramp(boolean signed, double lower, double upper) implements PaintScale {
    @Override
    public double getLowerBound() {
      return lower;
    }

    @Override
    public double getUpperBound() {
      return upper;
    }

    @Override
    public Paint getPaint(double value) {
      int[] stops = signed ? DIVERGING : RISING;
      double position =
          Math.max(0, Math.min(1, (value - lower) / (upper - lower))) * (stops.length - 1);
      int below = Math.min(stops.length - 2, (int) position);
      int rgb = 0;
      for (int shift = 0; shift < 24; shift += 8) {
        int from = (stops[below] >> shift) & 0xFF;
        int to = (stops[below + 1] >> shift) & 0xFF;
        rgb |= (int) Math.round(from + (position - below) * (to - from)) << shift;
      }
      return new Color(rgb);
    }
  }
}
