package org.latdiff.report.internal;

import com.google.auto.service.AutoService;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.report.internal.figure.Canvas;
import org.latdiff.report.internal.figure.Panel;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.report.internal.figure.Series;
import org.latdiff.stats.internal.Fluctuating;
import org.latdiff.workflow.internal.curves.FreeEnergyCurve;
import org.latdiff.workflow.internal.results.Words;

/** log Z, its slope and its curvature against the coupling, beside any exact curve. */
@AutoService(FreeEnergyCurve.Plotter.class)
public final class FreeEnergyPlot implements FreeEnergyCurve.Plotter {
  /** For the service loader. */
  public FreeEnergyPlot() {}

  @Override
  public Optional<String> obstacle() {
    return Canvas.obstacle();
  }

  @Override
  public void draw(FreeEnergyCurve curve, List<Warning> warnings, Path file) {
    String symbol = Words.symbol(curve.coupling()).orElse(curve.coupling());
    List<Panel> panels = new ArrayList<>();
    panels.add(plot(curve, "Free energy", "log Z", curve.column(FreeEnergyCurve.LOG_Z)));
    panels.add(plot(curve, "Slope", "d log Z / d" + symbol, curve.column(FreeEnergyCurve.SLOPE)));
    panels.add(
        plot(
            curve,
            "Curvature",
            "d² log Z / d" + symbol + "²",
            curve.column(FreeEnergyCurve.CURVATURE)));
    if (curve.isSolved()) {
      panels.add(departure(curve));
    }
    Canvas canvas =
        new Canvas(
            panels,
            curve.isSolved() ? 2 : 3,
            (Warning.trusted(warnings) ? "" : "NOT TRUSTED. ")
                + curve.title()
                + ", "
                + curve.method()
                + ". Lines only join the points.");
    if (file.toString().endsWith(".pdf")) {
      Disk.writeAtomically(file, canvas.pdf());
    } else {
      Disk.writeAtomically(file, canvas.svg("figure") + "\n");
    }
  }

  private static Plot plot(FreeEnergyCurve curve, String title, String label, List<Fluctuating> y) {
    double[] values = curve.values();
    List<Integer> rising =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> values[i]))
            .toList();
    Series points =
        Series.of(
            "",
            Series.Style.POINTS,
            0,
            rising.stream().mapToDouble(i -> values[i]).toArray(),
            rising.stream().map(i -> y.get(i).estimate()).toList());
    return Plot.of(title, curve.coupling(), label)
        .with(Series.of("", Series.Style.LINE, 0, points.x(), points.y()))
        .with(points);
  }

  private static Plot departure(FreeEnergyCurve curve) {
    List<Fluctuating> departures = new ArrayList<>();
    for (int i = 0; i < curve.points().size(); i++) {
      double exact = curve.theories().get(i).exactLogZ().orElseThrow();
      departures.add(curve.points().get(i).logZ().plus(-1, Fluctuating.exact(exact)));
    }
    DoubleSummaryStatistics range = Arrays.stream(curve.values()).summaryStatistics();
    return plot(curve, "Against the exact solution", "log Z − exact", departures)
        .with(Series.guide("", Series.BLACK, range.getMin(), 0, range.getMax(), 0));
  }
}
