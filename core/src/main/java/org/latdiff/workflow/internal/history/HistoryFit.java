package org.latdiff.workflow.internal.history;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.fit.CorrelatorData;
import org.latdiff.analysis.internal.fit.CorrelatorFit;
import org.latdiff.exchange.internal.series.Histories;
import org.latdiff.exchange.internal.series.History;
import org.latdiff.exchange.internal.series.Strand;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.FitSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Listener;

/**
 * The fit of a correlator that another program measured on each configuration.
 *
 * @param times of the columns that were fitted, by their names
 */
public record HistoryFit(
    String name, int configurations, Map<String, Integer> times, CorrelatorFit fit) {
  /** Reads files that are replicas of one another, and fits. */
  public static HistoryFit of(List<Path> files, Settings settings, Listener listener) {
    Histories histories = Histories.read(files, settings);

    TimeColumns chosen =
        TimeColumns.of(
            histories.observables().stream().map(Supplier::get).toList(),
            settings.find(FitSettings.CORRELATOR));

    List<History> columns = chosen.columns();
    History first = columns.get(0);

    for (History column : columns) {
      if (!sizes(column).equals(sizes(first))) {
        throw new BadInputException(
            Text.format(
                "%s and %s were not measured on the same configurations; leave out the lines with"
                    + " empty cells by `omit`",
                first.name(), column.name()));
      }
    }
    double[] weights = joined(first.weights());
    double total = Sums.total(weights);
    double[][] series =
        columns.stream()
            .map(column -> joined(ColumnAnalysis.linearised(column)))
            .toArray(double[][]::new);
    CorrelatorFit fit =
        CorrelatorFit.of(
            new CorrelatorData(
                chosen.times().stream().mapToInt(Integer::intValue).toArray(),
                series,
                new double[series.length],
                weights.length == 0
                    ? 1
                    : total * total / Sums.dot(weights, weights) / weights.length,
                own -> analyse(first.strands(), own)),
            settings);
    Stream.of(histories.notes(), List.of(chosen.note()), first.notes())
        .flatMap(List::stream)
        .forEach(listener::note);
    List<Warning> warnings = new ArrayList<>(histories.warnings());
    warnings.addAll(faults(columns, fit, settings.get(AnalysisSettings.SKIP)));
    Map<String, Integer> times = new LinkedHashMap<>();
    IntStream.range(0, columns.size())
        .forEach(i -> times.put(columns.get(i).name(), chosen.times().get(i)));
    return new HistoryFit(chosen.name(), series[0].length, times, fit.after(warnings));
  }

  private static List<Integer> sizes(History column) {
    return column.strands().stream().map(Strand::size).toList();
  }

  private static double[] joined(List<double[]> replicas) {
    return replicas.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  private static GammaMethod.Result analyse(List<Strand> strands, double[] series) {
    List<double[]> replicas = new ArrayList<>();
    int start = 0;
    for (Strand strand : strands) {
      replicas.add(strand.spread(Arrays.copyOfRange(series, start, start + strand.size())));
      start += strand.size();
    }
    return GammaMethod.analyseWithGaps(replicas);
  }

  /**
   * What is wrong with the history, as the column that moves the mass most shows it. To ask every
   * column would multiply the false alarms.
   */
  private static List<Warning> faults(List<History> columns, CorrelatorFit fit, int skipped) {
    List<Double> gradient = fit.mass().gradient();
    return IntStream.range(0, gradient.size())
        .boxed()
        .max(
            Comparator.comparingDouble(
                t ->
                    Math.abs(gradient.get(t))
                        * Sums.spread(joined(ColumnAnalysis.linearised(columns.get(t))))))
        .map(columns::get)
        .stream()
        .flatMap(
            column ->
                ColumnAnalysis.of(column, skipped).warnings().stream()
                    .filter(Warning::isDoubt)
                    .map(doubt -> doubt.about(column.name())))
        .toList();
  }
}
