package org.latdiff.analysis;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.ChainShift;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.Verdict;
import org.latdiff.analysis.internal.WeightQuality;
import org.latdiff.analysis.internal.spectrum.EnsembleFit;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.ShiftedEnsemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.VectorEstimate;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Observable;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;
import org.latdiff.variates.internal.bases.Bases;

/** Estimates from an ensemble, with their errors and any reasons to doubt them. */
public final class Analysis {
  private final Ensemble ensemble;
  private final Estimator estimator;
  private final Summary summary;

  private Analysis(Ensemble ensemble, Estimator estimator) {
    this(ensemble, estimator, Summary.of(ensemble, estimator, Workers.allCores()));
  }

  private Analysis(Ensemble ensemble, Estimator estimator, Summary summary) {
    this.ensemble = ensemble;
    this.estimator = estimator;
    this.summary = summary;
  }

  /** Exact estimates: the Γ method for Markov chains, and reweighting for a model's draws. */
  public static Analysis of(Ensemble ensemble) {
    return new Analysis(ensemble, Summary.usualEstimator(ensemble));
  }

  /**
   * The same with smaller errors, from control variates that need no training. They improve the
   * theory's own observables and correlators. {@code Workflow.improve} and {@code measure} train
   * and apply far better ones.
   */
  public static Analysis improved(Ensemble ensemble) {
    StoredEnsemble stored = StoredEnsemble.of(ensemble);
    return new Analysis(
        ensemble,
        Summary.usualEstimator(ensemble),
        Improvement.of(stored, Bases.fixed(stored), Workers.allCores()));
  }

  /** Exact estimates from a model's draws, each weighted by exp(−S) / q. */
  public static Analysis reweighted(Ensemble draws) {
    return new Analysis(draws, Estimator.REWEIGHTED);
  }

  /** Exact estimates from the chain that independence Metropolis makes of a model's draws. */
  public static Analysis metropolis(Ensemble draws) {
    return new Analysis(draws, Estimator.METROPOLIS);
  }

  /** Plain means of a model's draws. They describe the model, and are biased for the theory. */
  public static Analysis raw(Ensemble draws) {
    return new Analysis(draws, Estimator.RAW);
  }

  /**
   * Exact estimates at nearby couplings, by reweighting draws or chains. Couplings that are left
   * out stay as they are.
   */
  public static Analysis at(Ensemble ensemble, Map<String, Double> couplings) {
    return of(ShiftedEnsemble.of(StoredEnsemble.of(ensemble), couplings));
  }

  /** Any observable. One that the theory does not list costs another pass over the fields. */
  public Estimate estimate(Observable observable) {
    Summary holder =
        ensemble.theory().observables().contains(observable)
            ? summary
            : Summary.of(ensemble, estimator, List.of(observable), Workers.allCores());
    return holder.estimate(observable.name());
  }

  /** The theory's observables by name, in its order. */
  public Map<String, Estimate> estimates() {
    return Collections.unmodifiableMap(summary.estimates());
  }

  /**
   * For {@linkplain #improved improved} estimates, the plain error² over theirs. An entry of a
   * correlator has the name {@code NAME(t)}.
   */
  public Map<String, Double> gains() {
    return Collections.unmodifiableMap(summary.gains());
  }

  /** The entries of the theory's correlators, by name. */
  public Map<String, List<Estimate>> correlators() {
    Map<String, List<Estimate>> entries = new LinkedHashMap<>();
    summary.correlators().forEach((name, vector) -> entries.put(name, vector.entries()));
    return Collections.unmodifiableMap(entries);
  }

  /** One of the theory's correlators, with its covariance. */
  public VectorEstimate correlator(String name) {
    VectorEstimate vector = summary.correlators().get(name);
    if (vector == null) {
      throw new BadInputException(Text.unknown("correlator", name, summary.correlators().keySet()));
    }
    return vector;
  }

  /** Any vector of observables, with its covariance. It costs another pass over the fields. */
  public VectorEstimate correlator(Correlator correlator) {
    return Objects.requireNonNull(
        Summary.of(ensemble, estimator, List.of(), List.of(correlator), Workers.allCores())
            .correlators()
            .get(correlator.name()));
  }

  /**
   * Fits one of the theory's correlators, with the settings of {@link FitSettings}. It costs
   * another pass over the fields.
   */
  public Fit fit(Settings settings) {
    if (estimator != Summary.usualEstimator(ensemble)) {
      throw new BadInputException(
          "a fit takes the usual estimator; use Analysis.of or Analysis.improved");
    }
    StoredEnsemble stored = StoredEnsemble.of(ensemble);
    try (MeasuredTable table = MeasuredTable.of(stored, Workers.allCores())) {
      return new Fit(
          EnsembleFit.of(stored, settings)
              .measure(table, summary.plain().map(unused -> Bases.fixed(stored)), settings));
    }
  }

  /**
   * For weighted draws, or a chain at other couplings, the effective sample size as a fraction of
   * their number.
   */
  public OptionalDouble ess() {
    return summary.ess();
  }

  /** For weighted draws, the acceptance rate of independence Metropolis. */
  public OptionalDouble acceptance() {
    return summary.weights().stream().mapToDouble(WeightQuality::acceptance).findAny();
  }

  /** For weighted draws, log Z. Its error includes the solver's. */
  public Optional<Estimate> logZ() {
    return summary.logZ();
  }

  /** For a chain {@linkplain #at at other couplings}, log Z there less that at its own. */
  public Optional<Estimate> logZChange() {
    return summary.shift().map(ChainShift::logZChange);
  }

  /** Reasons to doubt the estimates, each with what to do. Read them before quoting a number. */
  public List<String> warnings() {
    return checks().stream().map(Warning::text).toList();
  }

  /** The same warnings, each with its code, its severity and its numbers. */
  public List<Warning> checks() {
    return summary.warnings();
  }

  /** Whether no warning casts doubt on the estimates. */
  public boolean trusted() {
    return Warning.trusted(checks());
  }

  /**
   * What could not be checked from this ensemble alone, a phrase for each. {@link ModelCheck} goes
   * further.
   */
  public List<String> unchecked() {
    return List.copyOf(Verdict.of(StoredEnsemble.of(ensemble), checks()).unchecked());
  }

  WeightQuality weights() {
    return summary.weights().orElseThrow();
  }
}
