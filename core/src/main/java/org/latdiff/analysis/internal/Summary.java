package org.latdiff.analysis.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.VectorEstimate;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Observable;
import org.latdiff.util.internal.Text;

/**
 * What one pass over an ensemble found.
 *
 * @param size the number of fields
 * @param estimates by the name of the observable, in order
 * @param correlators by name, the estimates of their entries
 * @param weights the quality of a model's weights, if there are any
 * @param shift that of a chain's, if it was carried to other couplings
 * @param plain the estimates without control variates, if these have any
 */
public record Summary(
    int size,
    Map<String, Estimate> estimates,
    Map<String, VectorEstimate> correlators,
    Optional<WeightQuality> weights,
    Optional<ChainShift> shift,
    List<Warning> warnings,
    Optional<Summary> plain) {

  /**
   * Variates are float32, which may move a mean by up to this share of the plain scatter of one
   * field.
   */
  private static final double ROUNDING = 3e-6;

  /** The error which that adds to an improved estimate, given the plain one from so many fields. */
  public static double rounding(Estimate plain, int size) {
    return ROUNDING * plain.error() * Math.sqrt(size);
  }

  /**
   * The exact estimator with the smallest errors; for draws from the SDE, the only one there is.
   */
  public static Estimator usualEstimator(Ensemble ensemble) {
    if (ensemble.isWeighted()) {
      return Estimator.REWEIGHTED;
    }
    return StoredEnsemble.of(ensemble).provenance().isChain() ? Estimator.CHAIN : Estimator.RAW;
  }

  /** The theory's observables, by the usual estimator. */
  public static Summary of(Ensemble ensemble, int threads) {
    return of(ensemble, usualEstimator(ensemble), threads);
  }

  /** The theory's observables and correlators. */
  public static Summary of(Ensemble ensemble, Estimator estimator, int threads) {
    StoredEnsemble stored = StoredEnsemble.of(ensemble);
    return of(ensemble, estimator, stored.observables(), stored.correlators(), threads);
  }

  /** Measures some observables. */
  public static Summary of(
      Ensemble ensemble, Estimator estimator, List<Observable> observables, int threads) {
    return of(ensemble, estimator, observables, List.of(), threads);
  }

  /** Measures observables and correlators in one pass. */
  public static Summary of(
      Ensemble ensemble,
      Estimator estimator,
      List<Observable> observables,
      List<Correlator> correlators,
      int threads) {
    try (MeasuredTable table =
        new MeasuredTable(StoredEnsemble.of(ensemble), observables, correlators, threads)) {
      return of(table, estimator);
    }
  }

  /** Of a table that others may read too. */
  public static Summary of(MeasuredTable table, Estimator estimator) {
    Ensemble ensemble = table.ensemble();
    if (ensemble.isWeighted()
        ? estimator == Estimator.CHAIN
        : estimator != usualEstimator(ensemble)) {
      throw new BadInputException(
          Text.format(
              "the %s estimator does not suit %s; use the %s one",
              Text.word(estimator),
              ensemble.isWeighted() ? "a model's weighted draws" : "an ensemble without weights",
              Text.word(usualEstimator(ensemble))));
    }
    return new EnsembleScan(table, estimator, Optional.empty()).summary();
  }

  /** τ_int of the slowest observable; NaN if none has one. */
  public double largestTauInt() {
    return estimates.values().stream()
        .flatMapToDouble(estimate -> estimate.tauInt().stream())
        .max()
        .orElse(Double.NaN);
  }

  /** The share of the fields that count, if they have weights. */
  public OptionalDouble ess() {
    return weights.map(WeightQuality::ess).or(() -> shift.map(ChainShift::ess)).stream()
        .mapToDouble(ess -> ess)
        .findAny();
  }

  /** log Z, if the weights give it. */
  public Optional<Estimate> logZ() {
    return weights.map(WeightQuality::logZ).or(() -> shift.flatMap(ChainShift::logZ));
  }

  /** The estimates that no rare fields decide, which alone are worth comparing with others. */
  public Map<String, Estimate> comparable() {
    return TailCheck.standing(estimates, warnings);
  }

  /** The scalars, and then each entry of each correlator under the name of its observable. */
  public Map<String, Estimate> entries() {
    Map<String, Estimate> all = new LinkedHashMap<>(estimates);
    correlators.forEach(
        (name, vector) ->
            IntStream.range(0, vector.entries().size())
                .forEach(t -> all.put(entry(name, t), vector.entries().get(t))));
    return all;
  }

  /** The name of an entry of a correlator. */
  public static String entry(String correlator, int t) {
    return correlator + "(" + t + ")";
  }

  /** The same estimates under other warnings. */
  public Summary with(List<Warning> doubts) {
    return new Summary(size, estimates, correlators, weights, shift, doubts, plain);
  }

  /**
   * The plain error² of a scalar or an entry, over this one's. It is NaN if either has no error.
   */
  public Map<String, Double> gains() {
    Map<String, Double> gains = new LinkedHashMap<>();
    Map<String, Estimate> own = entries();
    plain
        .map(Summary::entries)
        .orElse(Map.of())
        .forEach(
            (name, before) ->
                gains.put(
                    name,
                    StrictMath.pow(
                        before.error() / Objects.requireNonNull(own.get(name)).error(), 2)));
    return gains;
  }

  /** One of the estimates. */
  public Estimate estimate(String name) {
    return Objects.requireNonNull(estimates.get(name), name);
  }
}
