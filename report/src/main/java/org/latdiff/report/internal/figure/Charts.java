package org.latdiff.report.internal.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.text.FieldPosition;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.TickUnits;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.block.BlockBorder;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.DefaultXYZDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.latdiff.workflow.internal.results.Words;

/** Turns panels into JFreeChart's charts, in one plain style. */
final class Charts {
  static final Font SMALL = new Font(Font.SANS_SERIF, Font.PLAIN, 10);
  private static final Font LABEL = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
  private static final Color GRID = new Color(0xE6E6E6);

  private Charts() {}

  static JFreeChart of(Panel panel) {
    JFreeChart chart = panel instanceof Plot plot ? curves(plot) : colours((HeatMap) panel);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(4, 2, 2, 8));
    XYPlot area = chart.getXYPlot();
    area.setBackgroundPaint(null);
    area.setOutlinePaint(Color.DARK_GRAY);
    area.setAxisOffset(RectangleInsets.ZERO_INSETS);
    area.setDomainGridlinesVisible(false);
    area.setRangeGridlinePaint(GRID);
    area.setRangeGridlineStroke(new BasicStroke(0.5f));
    return chart;
  }

  private static JFreeChart curves(Plot plot) {
    NumberAxis x = linear(Words.symbol(plot.xLabel()).orElse(plot.xLabel()));
    String yLabel =
        Words.symbol(plot.yLabel().isEmpty() ? plot.title() : plot.yLabel()).orElse(plot.yLabel());
    x.setLowerMargin(0.03);
    x.setUpperMargin(0.03);
    XYPlot area =
        new XYPlot(null, x, plot.logarithmic() ? logarithmic(yLabel) : linear(yLabel), null);
    area.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
    List<Series> staggered =
        plot.series().stream()
            .filter(each -> plot.staggered() && each.style() == Series.Style.POINTS)
            .toList();
    if (plot.staggered()) {
      x.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    }
    for (int i = 0; i < plot.series().size(); i++) {
      area.setDataset(
          i,
          dataset(
              plot.series().get(i), shift(plot.series().get(i), staggered), plot.logarithmic()));
      area.setRenderer(i, renderer(plot.series().get(i)));
    }
    if (plot.logarithmic()) {
      // Only powers of ten have labels, and an axis needs two.
      ValueAxis y = area.getRangeAxis();
      y.setRange(
          Math.pow(10, Math.floor(Math.log10(y.getLowerBound()))),
          Math.pow(10, Math.ceil(Math.log10(y.getUpperBound()))));
    }
    JFreeChart chart = new JFreeChart(Words.title(plot.title()), LABEL, area, true);
    chart.getLegend().setItemFont(SMALL);
    chart.getLegend().setFrame(BlockBorder.NONE);
    chart.getLegend().setItemLabelPadding(new RectangleInsets(1, 2, 1, 8));
    return chart;
  }

  /** About a marker's width for each neighbour, but never as far as the next whole number. */
  private static double shift(Series series, List<Series> staggered) {
    int place = staggered.indexOf(series);
    double last =
        staggered.stream().flatMapToDouble(each -> Arrays.stream(each.x())).max().orElse(0);
    double gap = Math.min((last + 1) / 45, 0.6 / Math.max(1, staggered.size()));
    return place < 0 ? 0 : gap * (place - (staggered.size() - 1) / 2.0);
  }

  private static YIntervalSeriesCollection dataset(
      Series series, double shift, boolean logarithmic) {
    YIntervalSeries points = new YIntervalSeries(series.name(), false, true);
    double[] x = series.x();
    double half = series.style() == Series.Style.STEPS && x.length > 1 ? (x[1] - x[0]) / 2 : 0;
    for (int i = 0; i < x.length; i++) {
      double y = series.y()[i];
      double error = Double.isFinite(series.error(i)) ? series.error(i) : 0;
      if (Double.isFinite(y) && (y > 0 || !logarithmic)) {
        double low = logarithmic ? Math.max(y / 10, y - error) : y - error;
        points.add(x[i] + shift - half, y, low, y + error);
        if (half > 0) {
          points.add(x[i] + half, y, low, y + error);
        }
      }
    }
    YIntervalSeriesCollection dataset = new YIntervalSeriesCollection();
    dataset.addSeries(points);
    return dataset;
  }

  private static XYLineAndShapeRenderer renderer(Series series) {
    XYLineAndShapeRenderer renderer;
    if (series.style() == Series.Style.POINTS) {
      XYErrorRenderer bars = new XYErrorRenderer();
      bars.setDrawXError(false);
      bars.setDrawYError(series.errors().length > 0);
      bars.setErrorStroke(new BasicStroke(0.8f));
      bars.setCapLength(3);
      bars.setSeriesShapesFilled(0, false);
      renderer = bars;
    } else {
      DeviationRenderer band = new DeviationRenderer(true, false);
      band.setAlpha(0.25f);
      band.setSeriesFillPaint(0, Palette.line(series.colour()));
      renderer = band;
    }
    float[] dashes = series.style() == Series.Style.DASHED ? new float[] {5, 3} : null;
    renderer.setSeriesStroke(
        0, new BasicStroke(1.4f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    renderer.setSeriesPaint(0, Palette.line(series.colour()));
    renderer.setSeriesShape(0, Palette.marker(series.colour()));
    renderer.setSeriesVisibleInLegend(0, !series.name().isEmpty());
    return renderer;
  }

  private static JFreeChart colours(HeatMap map) {
    int rows = map.y().length;
    double[][] cells = new double[3][map.x().length * rows];
    Arrays.setAll(cells[0], i -> map.x()[i / rows]);
    Arrays.setAll(cells[1], i -> map.y()[i % rows]);
    Arrays.setAll(cells[2], i -> map.values()[i / rows][i % rows]);
    DefaultXYZDataset dataset = new DefaultXYZDataset();
    dataset.addSeries("", cells);
    XYBlockRenderer blocks = new XYBlockRenderer();
    blocks.setPaintScale(Palette.scale(map));
    blocks.setBlockWidth(spacing(map.x()));
    blocks.setBlockHeight(spacing(map.y()));

    XYPlot area =
        new XYPlot(
            dataset, spanning(map.xLabel(), map.x()), spanning(map.yLabel(), map.y()), blocks);
    area.setRangeGridlinesVisible(false);
    JFreeChart chart = new JFreeChart(map.title(), LABEL, area, false);
    // Smoothed edges would show as seams between the blocks.
    chart.setAntiAlias(false);
    chart.setTextAntiAlias(true);
    PaintScaleLegend legend =
        new PaintScaleLegend(blocks.getPaintScale(), linear(map.valueLabel()));
    legend.setPosition(RectangleEdge.RIGHT);
    legend.setAxisLocation(AxisLocation.BOTTOM_OR_RIGHT);
    legend.setSubdivisionCount(32);
    legend.setStripWidth(8);
    legend.setMargin(8, 0, 40, 0);
    chart.addSubtitle(legend);
    return chart;
  }

  private static double spacing(double[] grid) {
    return grid.length > 1 ? grid[1] - grid[0] : 1;
  }

  private static NumberAxis spanning(String label, double[] grid) {
    NumberAxis axis = linear(label);
    axis.setRange(grid[0] - spacing(grid) / 2, grid[grid.length - 1] + spacing(grid) / 2);
    if (spacing(grid) == 1) {
      axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    }
    return axis;
  }

  private static NumberAxis linear(String label) {
    NumberAxis axis = new NumberAxis(label);
    axis.setAutoRangeIncludesZero(false);
    axis.setAutoRangeStickyZero(false);
    style(axis);
    TickUnits units = new TickUnits();
    for (int decade = -12; decade < 15; decade++) {
      for (int step : new int[] {1, 2, 5}) {
        units.add(
            new NumberTickUnit(
                step * Math.pow(10, decade), plain(decade < 0 ? "0." + "#".repeat(-decade) : "0")));
      }
    }
    axis.setStandardTickUnits(units);
    return axis;
  }

  private static LogAxis logarithmic(String label) {
    LogAxis axis = new LogAxis(label);
    style(axis);
    axis.setMinorTickMarksVisible(true);
    axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    axis.setNumberFormatOverride(new Powers());
    return axis;
  }

  /** Labels of a logarithmic axis: 0.01, but 10⁻⁶. */
  private static final class Powers extends DecimalFormat {
    private static final long serialVersionUID = 1;

    @Override
    public StringBuffer format(double number, StringBuffer text, FieldPosition position) {
      long power = Math.round(Math.log10(number));
      if (Math.abs(power) < 4) {
        return plain("0.###").format(number, text, position);
      }
      text.append(power < 0 ? "10⁻" : "10");
      Long.toString(Math.abs(power))
          .chars()
          .forEach(c -> text.append("⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(c - '0')));
      return text;
    }
  }

  private static DecimalFormat plain(String pattern) {
    return new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(Locale.ROOT));
  }

  private static void style(ValueAxis axis) {
    axis.setLabelFont(LABEL);
    axis.setTickLabelFont(SMALL);
    axis.setTickLabelInsets(new RectangleInsets(5, 6, 5, 6));
    axis.setAxisLineVisible(false);
  }
}
