package org.latdiff.report.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.fit.SingleFit;
import org.latdiff.report.internal.figure.Figure;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.report.internal.figure.Series;
import org.latdiff.stats.VectorEstimate;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Theory;
import org.latdiff.workflow.internal.results.Signal;
import org.latdiff.workflow.internal.results.Words;

/** The correlators of some ensembles of one theory, plain and improved. */
record CorrelatorPlots(List<Source> sources, Colours colours) {
  Figure figure(Theory theory) {
    return Figure.of(
        "correlators",
        "Bars are one standard error, and points of the same separation stand side by side. A"
            + " periodic correlator is folded, and each ends where its signal does. A line is the"
            + " best fit, and a band the fitted mass with its error.",
        theory.correlators().stream().map(this::of).toList());
  }

  private Plot of(Correlator correlator) {
    String name = correlator.name();
    Plot plot = Plot.of(name, "separation " + Words.separation(name) + "/a", "").sideBySide();
    for (Map.Entry<String, Summary> each : summaries().entrySet()) {
      VectorEstimate vector = each.getValue().correlators().get(name);
      if (vector != null) {
        // A value without an error would look exact.
        int[] known =
            IntStream.range(0, Signal.length(vector))
                .filter(t -> vector.entries().get(t).error() > 0)
                .toArray();
        plot =
            plot.with(
                Series.of(
                    each.getKey(),
                    Series.Style.POINTS,
                    colours.of(each.getKey()),
                    Arrays.stream(known).asDoubleStream().toArray(),
                    Arrays.stream(known).mapToObj(vector.entries()::get).toList()));
      }
    }
    for (Source source : sources) {
      plot = fitted(source, name).map(plot::with).orElse(plot);
    }
    DoubleSummaryStatistics values =
        plot.series().stream()
            .flatMapToDouble(series -> Arrays.stream(series.y()))
            .summaryStatistics();
    return values.getMin() > 0 && values.getMax() > 10 * values.getMin()
        ? plot.logarithmicY()
        : plot;
  }

  /**
   * The curve of the best fit through its correlator, or the band of the mass through the effective
   * one.
   */
  private Optional<Series> fitted(Source source, String name) {
    boolean band = name.equals("effective_mass");
    return source
        .scales()
        .soundFit()
        .filter(unused -> band || name.equals(source.scales().correlator()))
        .filter(unused -> source.summary().correlators().containsKey(name))
        .map(
            fit -> {
              SingleFit best = fit.best().orElseThrow();
              int shown =
                  Signal.length(Objects.requireNonNull(source.summary().correlators().get(name)));
              int[] times =
                  IntStream.rangeClosed(
                          best.first(),
                          Math.max(best.first() + 1, Math.min(best.last(), shown - 1)))
                      .toArray();
              double[] x = Arrays.stream(times).asDoubleStream().toArray();
              int colour = colours.of(source.bestLabel());
              return band
                  ? Series.of(
                      "fit, " + fit.mass().estimate(),
                      Series.Style.LINE,
                      colour,
                      x,
                      Collections.nCopies(x.length, fit.mass().estimate()))
                  : Series.of(
                      "",
                      Series.Style.LINE,
                      colour,
                      x,
                      Arrays.stream(times).mapToDouble(best::curve).toArray());
            });
  }

  private Map<String, Summary> summaries() {
    Map<String, Summary> summaries = new LinkedHashMap<>();
    for (Source source : sources) {
      summaries.put(source.label(), source.summary().plain().orElse(source.summary()));
      if (source.summary().plain().isPresent()) {
        summaries.put(source.bestLabel(), source.summary());
      }
    }
    return summaries;
  }
}
