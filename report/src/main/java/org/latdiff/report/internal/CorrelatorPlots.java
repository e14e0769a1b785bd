package org.latdiff.report.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.report.internal.figure.Series;
import org.latdiff.stats.VectorEstimate;
import org.latdiff.theory.Correlator;
import org.latdiff.workflow.internal.results.Signal;
import org.latdiff.workflow.internal.results.Words;

/** The correlators of some ensembles of one theory, plain and improved. */
record CorrelatorPlots(List<Source> sources, Colours colours) {
  Plot of(Correlator correlator) {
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
    DoubleSummaryStatistics values =
        plot.series().stream()
            .flatMapToDouble(series -> Arrays.stream(series.y()))
            .summaryStatistics();
    return values.getMin() > 0 && values.getMax() > 10 * values.getMin()
        ? plot.logarithmicY()
        : plot;
  }

  private Map<String, Summary> summaries() {
    Map<String, Summary> summaries = new LinkedHashMap<>();
    for (Source source : sources) {
      summaries.put(source.label(), source.summary().plain().orElse(source.summary()));
      if (source.summary().plain().isPresent()) {
        summaries.put(source.label() + ", improved", source.summary());
      }
    }
    return summaries;
  }
}
