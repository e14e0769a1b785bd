package org.latdiff.report.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.latdiff.analysis.internal.ChainShift;
import org.latdiff.report.internal.figure.Figure;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.report.internal.figure.Series;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.internal.curves.FreeEnergyCurve;
import org.latdiff.workflow.internal.curves.Scaling;
import org.latdiff.workflow.internal.curves.ScanLine;
import org.latdiff.workflow.internal.curves.ScanTable;
import org.latdiff.workflow.internal.results.Words;

/** Plots of a scan's points and curves, with a colour for each of its lines. */
final class ScanPlots {
  private final ScanTable scan;
  private final List<ScanLine> lines;

  ScanPlots(ScanTable scan) {
    this.scan = scan;
    this.lines = scan.lines();
  }

  private static boolean isLogZ(String name) {
    return name.equals(FreeEnergyCurve.LOG_Z) || name.equals(ChainShift.NAME);
  }

  /** log Z, and then every observable. */
  Figure observables() {
    List<Plot> plots =
        lines.stream()
            .flatMap(line -> line.names().stream())
            .distinct()
            .sorted(Comparator.comparing(name -> !isLogZ(name)))
            .map(name -> plot(name, lines))
            .filter(plot -> !plot.series().isEmpty())
            .toList();
    boolean pooled = lines.stream().anyMatch(line -> line.steps().length > 0);
    return Figure.of(
        "observables",
        "Each point comes from its own fields."
            + (pooled
                ? " The curves pool the fields of all points by multi-histogram reweighting, with a"
                    + " band of one error, and are cut where those do not reach."
                : ""),
        plots);
  }

  /** The observables of any findings, with a dashed line at each. */
  Figure scaling() {
    List<Plot> plots = new ArrayList<>();
    for (Scaling scaling : scan.scalings()) {
      TheoryPlugin plugin = Description.of(scaling.lines().get(0).theory()).plugin();
      for (String name : List.of(plugin.cumulant(), plugin.susceptibility())) {
        Plot plot = plot(name, scaling.lines());
        DoubleSummaryStatistics range =
            plot.series().stream()
                .flatMapToDouble(each -> Arrays.stream(each.y()))
                .summaryStatistics();
        for (Scaling.Finding finding : scaling.findings()) {
          double at = finding.estimate().value();
          if (finding.observable().equals(name) && !finding.quantity().equals(Scaling.HEIGHT)) {
            plot =
                plot.with(Series.guide("", Series.BLACK, at, range.getMin(), at, range.getMax()));
          }
        }
        plots.add(plot);
      }
    }
    plots.removeIf(plot -> plot.series().isEmpty());
    return new Figure(
        "scaling", "A dashed line marks each crossing and each peak.", 2, List.copyOf(plots));
  }

  private Plot plot(String name, List<ScanLine> shown) {
    String key = lines.get(0).key();
    boolean byVolume = key.equals("lattice");

    // Only its density lets several lattices share an axis.
    boolean perSite =
        isLogZ(name)
            && (byVolume
                || lines.stream().map(line -> line.theory().lattice()).distinct().count() > 1);
    String symbol = name.equals(ChainShift.NAME) ? "Δ log Z" : "log Z";
    Plot plot =
        Plot.of(
            name.equals(ChainShift.NAME) ? "log Z, less that at the first point" : name,
            byVolume ? "volume" : key,
            isLogZ(name) ? symbol + (perSite ? " / V" : "") : "");
    for (ScanLine line : shown) {
      DoubleUnaryOperator unit =
          x -> !perSite ? 1 : byVolume ? x : line.theory().lattice().volume();
      int colour = shown.indexOf(line);
      String label = lines.size() > 1 ? words(line) : "";
      List<Series> points =
          stretches(label, Series.Style.POINTS, colour, line.values(), line.points(name), unit);
      for (Series stretch :
          stretches(
              points.isEmpty() ? label : "",
              Series.Style.LINE,
              colour,
              line.steps(),
              line.curve(name),
              unit)) {
        plot = plot.with(stretch);
      }
      for (Series stretch : points) {
        plot = plot.with(stretch);
      }
    }
    return plot;
  }

  /** Such as {@code 8×8, λ = 1}. */
  private String words(ScanLine line) {
    List<String> parts = new ArrayList<>();
    if (lines.stream()
        .anyMatch(other -> !other.theory().lattice().equals(line.theory().lattice()))) {
      parts.add(line.theory().lattice().toString().replace('x', '×'));
    }
    line.theory()
        .couplings()
        .forEach(
            (name, value) -> {
              if (("_" + line.setting()).contains("_" + name + "-")) {
                parts.add(Words.symbol(name).orElse(name) + " = " + Text.number(value));
              }
            });
    return String.join(", ", parts);
  }

  /** A series for each stretch without a NaN. Only the first is named. */
  private static List<Series> stretches(
      String name,
      Series.Style style,
      int colour,
      double[] x,
      List<Estimate> y,
      DoubleUnaryOperator unit) {
    List<Series> stretches = new ArrayList<>();
    for (int first = 0, end = 0; end <= x.length; end++) {
      if (end < x.length && Double.isFinite(y.get(end).value())) {
        continue;
      }
      List<Estimate> scaled = new ArrayList<>();
      for (int i = first; i < end; i++) {
        double own = unit.applyAsDouble(x[i]);
        scaled.add(Estimate.of(y.get(i).value() / own, y.get(i).error() / own));
      }
      if (end > first) {
        stretches.add(
            Series.of(
                stretches.isEmpty() ? name : "",
                style,
                colour,
                Arrays.copyOfRange(x, first, end),
                scaled));
      }
      first = end + 1;
    }
    return stretches;
  }
}
