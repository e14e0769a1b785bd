package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.analysis.internal.fit.CorrelatorData;
import org.latdiff.analysis.internal.fit.CorrelatorFit;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.FitSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Observable;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.Variates;

/** The fit of one of an ensemble's correlators, with the estimates that come from the same pass. */
public record EnsembleFit(String name, CorrelatorFit fit, Summary summary) {
  /** Measures a table, with control variates if there are any, and fits. */
  public static EnsembleFit of(
      MeasuredTable table, Optional<Supplier<Variates>> basis, Settings settings) {
    List<String> names = table.correlators().stream().map(Correlator::name).toList();
    if (names.isEmpty()) {
      throw new BadInputException(
          "these fields have no correlator to fit; give a vector for each field as `observable`");
    }
    String name = settings.find(FitSettings.CORRELATOR).orElse(names.get(0));
    if (!names.contains(name)) {
      throw new BadInputException(Text.unknown("correlator", name, names));
    }
    List<double[][]> series = new ArrayList<>();
    Consumer<MeasuredTable> keep =
        rows -> series.add(linearised(rows, rows.correlators().get(names.indexOf(name)).entries()));
    Summary summary;
    if (basis.isPresent()) {
      summary = Improvement.of(table, basis.get(), table.threads(), keep);
    } else {
      summary = Summary.of(table, Summary.usualEstimator(table.ensemble()));
      keep.accept(table);
    }
    return new EnsembleFit(
        name,
        CorrelatorFit.of(data(table.ensemble(), summary, name, series.get(0)), settings),
        summary);
  }

  private static double[][] linearised(MeasuredTable table, List<Observable> entries) {
    ChainHistory history = table.history();
    double[] weights = table.ensemble().hasWeights() ? table.weights() : null;
    return entries.stream()
        .map(entry -> history.linearised(table.measurements().of(entry), weights))
        .toArray(double[][]::new);
  }

  private static CorrelatorData data(
      StoredEnsemble ensemble, Summary summary, String name, double[][] series) {
    ChainHistory chains = new ChainHistory(0, ensemble.histories());
    Map<String, Estimate> plain = summary.plain().map(Summary::entries).orElse(Map.of());
    return new CorrelatorData(
        IntStream.range(0, series.length).toArray(),
        series,
        IntStream.range(0, series.length)
            .mapToObj(t -> plain.get(Summary.entry(name, t)))
            .mapToDouble(
                before ->
                    before != null && before.error() > 0
                        ? EnsembleScan.ROUNDING * before.error() * Math.sqrt(ensemble.size())
                        : 0)
            .toArray(),
        summary.ess().orElse(1),
        !ensemble.provenance().isChain()
            ? CorrelatorData::independent
            : plain.isEmpty() ? chains::analyse : chains::analyseWithSlowModes);
  }

  /** The fit under every warning of the ensemble, as well as its own. */
  public CorrelatorFit judged() {
    return fit.after(summary.warnings());
  }
}
