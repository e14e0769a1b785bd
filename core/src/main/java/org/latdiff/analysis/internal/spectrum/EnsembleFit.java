package org.latdiff.analysis.internal.spectrum;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.fit.CorrelatorData;
import org.latdiff.analysis.internal.fit.CorrelatorFit;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.FitSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.theory.Correlator;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.Variates;

/**
 * The fit of one of an ensemble's correlators. It first takes the table whose means are the
 * estimates, while that is open, and then their summary.
 */
public final class EnsembleFit implements Consumer<MeasuredTable> {
  private final StoredEnsemble ensemble;
  private final String name;
  private double[][] series = {};

  EnsembleFit(StoredEnsemble ensemble, String name) {
    this.ensemble = ensemble;
    this.name = name;
  }

  /** Of the correlator that the settings name, or else of the first. */
  public static EnsembleFit of(StoredEnsemble ensemble, Settings settings) {
    List<String> names = ensemble.correlators().stream().map(Correlator::name).toList();
    if (names.isEmpty()) {
      throw new BadInputException(
          "these fields have no correlator to fit; give a vector for each field as `observable`");
    }
    String name = settings.find(FitSettings.CORRELATOR).orElse(names.get(0));
    if (!names.contains(name)) {
      throw new BadInputException(Text.unknown("correlator", name, names));
    }
    return new EnsembleFit(ensemble, name);
  }

  /** That of the correlator. */
  public String name() {
    return name;
  }

  /** Measures a table, with control variates if there are any, and fits under all its warnings. */
  public CorrelatorFit measure(
      MeasuredTable table, Optional<Supplier<Variates>> basis, Settings settings) {
    Summary summary = Improvement.ifAsked(table, basis, this);
    return fit(summary, settings).after(summary.warnings());
  }

  /** The table's columns, a series for each time, and the deviations of each. */
  static double bytes(StoredEnsemble ensemble, Correlator correlator) {
    return 3.0 * Double.BYTES * ensemble.size() * correlator.entries().size();
  }

  @Override
  public void accept(MeasuredTable table) {
    Correlator correlator =
        table.correlators().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    Require.heap("a fit to " + ensemble.size() + " fields", bytes(ensemble, correlator));
    double[] weights = ensemble.hasWeights() ? table.weights() : null;
    try (MeasuredTable own = table.joined(table, List.of(), List.of(correlator))) {
      ChainHistory history = own.history();
      series =
          correlator.entries().stream()
              .map(entry -> history.linearised(own.measurements().of(entry), weights))
              .toArray(double[][]::new);
    }
  }

  CorrelatorFit fit(Summary summary, Settings settings) {
    ChainHistory chains = new ChainHistory(0, ensemble.histories());
    Map<String, Estimate> plain = summary.plain().map(Summary::entries).orElse(Map.of());
    return CorrelatorFit.of(
        new CorrelatorData(
            IntStream.range(0, series.length).toArray(),
            series,
            IntStream.range(0, series.length)
                .mapToObj(t -> plain.get(Summary.entry(name, t)))
                .mapToDouble(
                    before ->
                        before != null && before.error() > 0
                            ? Summary.rounding(before, summary.size())
                            : 0)
                .toArray(),
            summary.ess().orElse(1),
            !ensemble.provenance().isChain()
                ? CorrelatorData::independent
                : plain.isEmpty() ? chains::analyse : chains::analyseWithSlowModes),
        settings);
  }
}
