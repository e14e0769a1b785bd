package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.Warning;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.mcmc.internal.MetropolisErrors;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.VectorEstimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Observable;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;

/** One pass over an ensemble, ending in a summary. */
final class EnsembleScan {
  private final StoredEnsemble ensemble;
  private final List<Observable> observables;
  private final List<Correlator> correlators;
  private final int threads;
  private final Measurements measurements;
  private final Map<String, Estimate> estimates = new LinkedHashMap<>();
  private final List<Warning> warnings;
  private final Set<String> unresolved = new LinkedHashSet<>();
  private final WeightedSums sums;
  private Optional<ChainShift> shift = Optional.empty();

  /**
   * The correlator of each entry. An entry may be constant by its nature, which is no sign of a
   * frozen chain.
   */
  private final Map<String, String> owners = new HashMap<>();

  EnsembleScan(
      StoredEnsemble ensemble,
      List<Observable> scalars,
      List<Correlator> correlators,
      int threads) {
    this.ensemble = ensemble;
    this.observables = Theories.flattened(scalars, correlators);
    this.correlators = correlators;
    correlators.forEach(
        each -> each.entries().forEach(entry -> owners.put(entry.name(), each.name())));
    this.threads = threads;
    this.measurements = new Measurements(ensemble.theory(), observables);
    this.sums = new WeightedSums(measurements.count());
    this.warnings = new ArrayList<>(ensemble.provenance().warnings());
  }

  Summary chain() {
    ChainHistory history = new ChainHistory(measurements.count(), ensemble.provenance().replicas());
    measurements.scan(
        ensemble,
        threads,
        (row, action, logWeight) -> {
          history.add(row);
          sums.add(0, row);
        });
    estimateAlong(history, null);
    return summary(Optional.empty(), true);
  }

  /** A chain whose fields have the weights exp(S − S′), for other couplings with the action S′. */
  Summary shiftedChain() {
    ChainHistory history = new ChainHistory(measurements.count(), ensemble.provenance().replicas());
    WeightChecks checks = new WeightChecks(ensemble);
    DoubleStream.Builder logWeights = DoubleStream.builder();
    measurements.scan(
        ensemble,
        threads,
        (row, action, logWeight) -> {
          history.add(row);
          sums.add(logWeight, row);
          checks.add(logWeight);
          logWeights.add(logWeight);
        });
    double logMean = sums.logMeanWeight().value();
    double[] weights = logWeights.build().map(log -> StrictMath.exp(log - logMean)).toArray();
    Estimate mean = history.analyse(weights).estimate();
    double error = sums.ess() < 1 ? mean.error() : 0;
    warnings.addAll(checks.warnings(2 * mean.tauInt().orElse(0.5)));
    estimateAlong(history, weights);
    OptionalDouble own = ensemble.madeFor().orElseThrow().exactLogZ();
    shift =
        Optional.of(
            new ChainShift(
                sums.ess(),
                Estimate.of(logMean, error),
                own.stream().mapToObj(logZ -> Estimate.of(logZ + logMean, error)).findAny()));
    return summary(Optional.empty(), true);
  }

  Summary metropolis() {
    WeightMonitor monitor = new WeightMonitor(ensemble);
    ChainHistory history = new ChainHistory(measurements.count(), List.of(ensemble.size()));
    double[] current = new double[measurements.count()];
    measurements.scan(
        ensemble,
        threads,
        (row, action, logWeight) -> {
          if (monitor.add(action, logWeight)) {
            System.arraycopy(row, 0, current, 0, row.length);
          }
          history.add(current);
          sums.add(0, current);
        });
    warnings.addAll(monitor.warnings());
    estimateAlong(history, null);
    if (MetropolisErrors.areNeeded(monitor.quality().acceptance())) {
      MetropolisErrors errors = new MetropolisErrors(ensemble, measurements, threads);
      observables.stream()
          .filter(each -> !unresolved.contains(each.name()))
          .forEach(
              each ->
                  estimates.computeIfPresent(
                      each.name(), (name, own) -> errors.correct(each, own)));
    }
    return summary(Optional.of(monitor.quality()), true);
  }

  Summary independent(boolean reweighted) {
    Optional<WeightMonitor> monitor =
        Optional.of(ensemble).filter(Ensemble::isWeighted).map(WeightMonitor::new);
    measurements.scan(
        ensemble,
        threads,
        (row, action, logWeight) -> {
          monitor.ifPresent(weights -> weights.add(action, logWeight));
          sums.add(reweighted ? logWeight : 0, row);
        });
    if (monitor.isEmpty()) {
      warnings.add(
          Warning.doubt(
              "uncorrected",
              "SDE samples are uncorrected: the reverse SDE has no log q, so these means carry the"
                  + " model's bias and the errors do not include it; leave out `solver` for exact"
                  + " ones"));
    } else {
      if (!reweighted) {
        warnings.add(
            Warning.doubt(
                "raw-means",
                "raw means ignore the weights, and are biased; quote the reweighted ones"));
      }
      warnings.addAll(monitor.get().warnings());
    }
    List<String> errorless = new ArrayList<>();
    for (Observable observable : observables) {
      Estimate estimate =
          sums.estimate(measurements.columnsOf(observable), measurements.formulaOf(observable));
      if (keep(observable, estimate)
          && Double.isNaN(estimate.error())
          && !owners.containsKey(observable.name())) {
        errorless.add(observable.name());
      }
    }
    if (!errorless.isEmpty()) {
      warnings.add(
          Warning.doubt(
              "no-error",
              "no error can be estimated for "
                  + String.join(", ", errorless)
                  + ": the draws that carry weight all have the same value; draw more with `n`"));
    }
    return summary(monitor.map(WeightMonitor::quality), reweighted);
  }

  /** Keeps an estimate, and returns whether its error means anything. */
  private boolean keep(Observable observable, Estimate estimate) {
    int[] columns = measurements.columnsOf(observable);
    boolean resolved =
        columns.length == 1
            || sums.isResolved(
                columns,
                measurements.formulaOf(observable),
                Math.sqrt(2 * estimate.tauInt().orElse(0.5)));
    estimates.put(
        observable.name(), resolved ? estimate : Estimate.of(estimate.value(), Double.NaN));
    if (!resolved) {
      unresolved.add(observable.name());
    }
    return resolved;
  }

  private void estimateAlong(ChainHistory history, double @Nullable [] weights) {
    Map<GammaMethod.Doubt, Set<String>> doubted = new EnumMap<>(GammaMethod.Doubt.class);
    for (Observable observable : observables) {
      GammaMethod.Result result =
          history.analyse(
              history.linearised(
                  measurements.columnsOf(observable), measurements.formulaOf(observable), weights));
      if (!keep(observable, result.estimate())) {
        continue;
      }
      for (GammaMethod.Doubt doubt : result.doubts()) {
        if (doubt != GammaMethod.Doubt.FROZEN || !owners.containsKey(observable.name())) {
          doubted
              .computeIfAbsent(doubt, unused -> new LinkedHashSet<>())
              .add(owners.getOrDefault(observable.name(), observable.name()));
        }
      }
    }
    doubted.forEach(
        (doubt, names) ->
            warnings.add(
                Warning.doubt(Text.word(doubt), warning(doubt, String.join(", ", names)))));
  }

  private static String warning(GammaMethod.Doubt doubt, String names) {
    return switch (doubt) {
      case TOO_FEW -> "the chains are too short for any error on " + names + "; raise `n`";
      case FROZEN ->
          "constant or frozen: no error can be estimated for "
              + names
              + "; run longer, with moves between sectors (without `plain`)";
      case TOO_SHORT ->
          "the chains are shorter than 50 tau_int of "
              + names
              + ", so those errors are likely too small; raise `n` or `thinning`";
      case REPLICAS_DISAGREE ->
          "the chains disagree on "
              + names
              + ", so they are frozen or not thermalised, and those"
              + " errors come from the scatter between chains; raise `thermalisation` and"
              + " `thinning`, or leave out `plain`";
    };
  }

  /** Where the theory is solved, an exact estimator can be held to the solution. */
  private void checkAgainstExact(Optional<WeightQuality> weights) {
    Map<String, Estimate> exact = new HashMap<>();
    // The error stands for the quadrature behind the exact values.
    ensemble
        .theory()
        .exactValues()
        .forEach((name, value) -> exact.put(name, Estimate.of(value, 1e-9)));
    ensemble.theory().exactLogZ().ifPresent(value -> exact.put("log Z", Estimate.of(value, 1e-5)));
    Map<String, Estimate> measured = new LinkedHashMap<>(estimates);
    weights.ifPresent(quality -> measured.put("log Z", quality.logZ()));
    shift.flatMap(ChainShift::logZ).ifPresent(logZ -> measured.put("log Z", logZ));
    Comparison.disagreement("the ensemble", measured, "the exact solution", exact)
        .ifPresent(warnings::add);
  }

  private Summary summary(Optional<WeightQuality> weights, boolean exactEstimator) {

    if (exactEstimator) {
      checkAgainstExact(weights);
    }
    Map<String, VectorEstimate> gathered = new LinkedHashMap<>();
    for (Correlator correlator : correlators) {
      List<Observable> entries = correlator.entries();
      gathered.put(
          correlator.name(),
          VectorEstimate.of(
              entries.stream()
                  .map(entry -> Objects.requireNonNull(estimates.remove(entry.name())))
                  .toList(),
              sums.correlations(
                  entries.stream().map(measurements::columnsOf).toList(),
                  entries.stream().map(measurements::formulaOf).toList())));
    }
    return new Summary(ensemble.size(), estimates, gathered, weights, shift, List.copyOf(warnings));
  }
}
