package org.latdiff.report.internal;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.Warning;
import org.latdiff.report.internal.figure.Canvas;
import org.latdiff.report.internal.figure.Figure;
import org.latdiff.report.internal.figure.Panel;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.report.internal.figure.Series;
import org.latdiff.stats.internal.NoisyCurve;
import org.latdiff.workflow.internal.curves.Scaling;
import org.latdiff.workflow.internal.curves.ScanTable;

/** The curves of a scan over several lattices, as a page and as a figure. */
@AutoService(ScanTable.Plotter.class)
public final class ScalingPlots implements ScanTable.Plotter {
  /** For the service loader. */
  public ScalingPlots() {}

  @Override
  public Map<String, String> draw(List<Scaling> scalings, List<Warning> warnings) {
    Page page = new Page("Finite-size scaling in " + scalings.get(0).coupling());
    boolean sound = Warning.trusted(warnings);
    page.verdict(
        sound,
        sound ? "No check doubts any point" : "Do not quote these numbers yet",
        Map.of("", warnings.stream().map(warning -> Commands.withFlags(warning.text())).toList()));
    page.table(Scaling.table(scalings));
    Optional<String> obstacle = Canvas.obstacle();
    if (obstacle.isPresent()) {
      page.note(obstacle.get());
      return Map.of("scaling.html", page.html());
    }
    List<Panel> panels = new ArrayList<>();
    for (Scaling scaling : scalings) {
      panels.addAll(plot(scaling, scaling.cumulants(), Scaling.CROSSING));
      panels.addAll(plot(scaling, scaling.susceptibilities(), Scaling.PEAK));
    }
    page.figure(
        Figure.of(
            "scaling",
            "Lines join the points, and a dashed one marks each crossing and each peak.",
            panels));
    return Map.of(
        "scaling.html", page.html(), "scaling.svg", new Canvas(panels, 2, "").svg("figure") + "\n");
  }

  private static List<Plot> plot(Scaling scaling, Scaling.Curves curves, String marked) {
    Plot plot =
        Plot.of((curves.observable() + " " + scaling.setting()).strip(), scaling.coupling(), "");
    int colour = 0;
    for (Map.Entry<String, NoisyCurve> entry : curves.byLattice().entrySet()) {
      NoisyCurve curve = entry.getValue();
      Series points = Series.of(entry.getKey(), Series.Style.POINTS, colour, curve.x(), curve.y());
      plot =
          plot.with(Series.of("", Series.Style.LINE, colour++, points.x(), points.y()))
              .with(points);
    }
    DoubleSummaryStatistics range =
        plot.series().stream()
            .flatMapToDouble(series -> Arrays.stream(series.y()))
            .summaryStatistics();
    for (Scaling.Finding finding : scaling.findings(unused -> {})) {
      double at = finding.estimate().value();
      if (finding.quantity().equals(marked)) {
        plot = plot.with(Series.guide("", Series.BLACK, at, range.getMin(), at, range.getMax()));
      }
    }
    return colour == 0 ? List.of() : List.of(plot);
  }
}
