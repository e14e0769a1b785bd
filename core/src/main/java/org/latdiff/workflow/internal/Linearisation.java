package org.latdiff.workflow.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.analysis.internal.ChainShift;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.exchange.internal.export.Fluctuations;
import org.latdiff.exchange.internal.export.PyerrorsFile;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import tools.jackson.databind.node.ObjectNode;

/**
 * What {@code measure} makes of the fluctuations of its estimates: functions of them, and files.
 */
final class Linearisation {
  private static final List<Setting<?>> ASKED_BY =
      List.of(AnalysisSettings.PYERRORS, AnalysisSettings.FLUCTUATIONS, AnalysisSettings.DERIVE);

  private final StoredEnsemble ensemble;
  private final String digest;
  private final Settings settings;
  private final Derivation derivation;
  private @Nullable Fluctuations fluctuations;

  /** Refuses what cannot be done, before any field is measured. */
  Linearisation(StoredEnsemble ensemble, String digest, Settings settings) {
    this.ensemble = ensemble;
    this.digest = digest;
    this.settings = settings;
    for (Setting<?> asked : ASKED_BY) {
      if (settings.has(asked) && settings.has(AnalysisSettings.ESTIMATOR)) {
        throw new BadInputException(
            "`" + asked + "` takes the usual estimator's results; leave out `estimator`");
      }
    }
    Map<String, String> scalars = new LinkedHashMap<>();
    ensemble.observables().forEach(each -> scalars.put(each.name(), each.name()));
    Fluctuations.nameOfLogZ(ensemble).ifPresent(name -> scalars.put(name, name));
    Map<String, Integer> rows = new LinkedHashMap<>();
    ensemble.correlators().forEach(each -> rows.put(each.name(), each.entries().size()));
    Map<String, Double> constants = new LinkedHashMap<>(ensemble.theory().couplings());
    constants.put("volume", (double) ensemble.theory().lattice().volume());
    this.derivation = new Derivation(settings, scalars, rows, constants);
  }

  /** Takes the table whose plain means are the estimates. */
  void read(MeasuredTable rows) {
    if (ASKED_BY.stream().anyMatch(settings::has)) {
      fluctuations = Fluctuations.of(rows, digest);
    }
  }

  /** Those estimates and the derived ones, whose gains come from the table without variates. */
  Summary derived(Summary summary, MeasuredTable plain) {
    if (fluctuations == null || derivation.isEmpty()) {
      return summary;
    }
    Derivation.Found found = derivation.of(all(summary), fluctuations);
    fluctuations = found.fluctuations();
    Optional<Summary> before =
        summary
            .plain()
            .map(
                own ->
                    with(
                        own, derivation.of(all(own), Fluctuations.of(plain, digest)), own.plain()));
    return with(summary, found, before);
  }

  private static Summary with(Summary summary, Derivation.Found found, Optional<Summary> plain) {
    Map<String, Estimate> estimates = new LinkedHashMap<>(summary.estimates());
    estimates.putAll(found.estimates());
    return new Summary(
        summary.size(),
        estimates,
        summary.correlators(),
        summary.weights(),
        summary.shift(),
        Stream.concat(summary.warnings().stream(), found.warnings().stream()).toList(),
        plain);
  }

  private Map<String, Estimate> all(Summary summary) {
    Map<String, Estimate> all = summary.entries();
    Fluctuations.nameOfLogZ(ensemble)
        .ifPresent(
            name ->
                all.put(
                    name,
                    summary.shift().map(ChainShift::logZChange).or(summary::logZ).orElseThrow()));
    return all;
  }

  /** Writes the files that were asked for, and describes that of the fluctuations in the JSON. */
  void save(Summary summary, ObjectNode json) {
    if (fluctuations != null) {
      Fluctuations own = fluctuations;
      settings
          .find(AnalysisSettings.PYERRORS)
          .ifPresent(file -> PyerrorsFile.write(own, ensemble.theory(), file));
      settings
          .find(AnalysisSettings.FLUCTUATIONS)
          .ifPresent(file -> own.save(file, all(summary), json));
    }
  }
}
