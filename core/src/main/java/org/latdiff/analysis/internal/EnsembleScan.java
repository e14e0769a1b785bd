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
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latdiff.Warning;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.ensemble.internal.PilotCheck;
import org.latdiff.ensemble.internal.Plain;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.mcmc.internal.MetropolisErrors;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.VectorEstimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.FunctionOfMeans;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.stats.internal.Underflow;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Observable;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** One estimator's reading of a table, ending in a summary. */
final class EnsembleScan {
  private final MeasuredTable table;

  /** The plain estimates, if the table is an improved one. */
  private final Optional<Summary> plain;

  private final Map<String, Estimate> unimproved;

  private final StoredEnsemble ensemble;
  private final Estimator estimator;
  private final Measurements measurements;
  private final Optional<WeightMonitor> monitor;
  private final Optional<ChainHistory> history;
  private final Map<String, Estimate> estimates = new LinkedHashMap<>();
  private final List<Warning> warnings;
  private final Set<String> unresolved = new LinkedHashSet<>();
  private final WeightedSums sums;
  private Optional<ChainShift> shift = Optional.empty();

  /** Those of a chain at other couplings. */
  private double @Nullable [] chainWeights;

  /**
   * The correlator of each entry. An entry may be constant by its nature, which is no sign of a
   * frozen chain.
   */
  private final Map<String, String> owners = new HashMap<>();

  EnsembleScan(MeasuredTable table, Estimator estimator, Optional<Summary> plain) {
    this.plain = plain;
    this.unimproved = plain.map(Summary::entries).orElse(Map.of());
    this.table = table;
    this.ensemble = table.ensemble();
    this.estimator = estimator;
    table
        .correlators()
        .forEach(each -> each.entries().forEach(entry -> owners.put(entry.name(), each.name())));
    this.measurements = table.measurements();
    this.sums = new WeightedSums(measurements.count());
    this.warnings = new ArrayList<>(ensemble.provenance().warnings());
    this.monitor = Optional.of(ensemble).filter(Ensemble::isWeighted).map(WeightMonitor::new);
    this.history =
        estimator == Estimator.CHAIN || estimator == Estimator.METROPOLIS
            ? Optional.of(new ChainHistory(measurements.count(), ensemble.histories()))
            : Optional.empty();
  }

  Summary summary() {
    boolean weighted = estimator == Estimator.REWEIGHTED || estimator == Estimator.CHAIN;
    double[] current = new double[measurements.count()];
    table.read(
        (row, action, logWeight) -> {
          boolean accepted = monitor.isEmpty() || monitor.get().add(action, logWeight);
          if (accepted || estimator != Estimator.METROPOLIS) {
            System.arraycopy(row, 0, current, 0, current.length);
          }
          history.ifPresent(chain -> chain.add(current));
          sums.add(weighted ? logWeight : 0, current);
        });
    if (estimator == Estimator.RAW) {
      warnings.add(
          monitor.isEmpty()
              ? Warning.doubt(
                  "uncorrected",
                  "SDE samples are uncorrected: the reverse SDE has no log q, so these means carry"
                      + " the model's bias and the errors do not include it; leave out `solver` for"
                      + " exact ones")
              : Warning.doubt(
                  "raw-means",
                  "raw means ignore the weights, and are biased; quote the reweighted ones"));
    }
    notFinite().ifPresent(warnings::add);
    monitor.ifPresent(weights -> warnings.addAll(weights.warnings()));
    if (monitor.isPresent() && ensemble.madeFor().isPresent()) {
      Reach.doubt(table, 1).ifPresent(warnings::add);
    }
    history.ifPresentOrElse(this::estimateAlong, this::estimateIndependent);
    Optional<WeightQuality> weights = monitor.map(WeightMonitor::quality);
    if (estimator == Estimator.METROPOLIS
        && MetropolisErrors.areNeeded(weights.orElseThrow().acceptance())) {
      MetropolisErrors errors = new MetropolisErrors(table);
      table.observables().stream()
          .filter(each -> !unresolved.contains(each.name()))
          .forEach(
              each ->
                  estimates.computeIfPresent(
                      each.name(), (name, own) -> errors.correct(measurements.of(each), own)));
    }
    if (estimator != Estimator.RAW) {
      TailCheck tails =
          new TailCheck(table, this::readAgain, sums, estimates, estimator == Estimator.REWEIGHTED);
      checkAgainstExact(weights, tails.doubt(false).stream().toList());
      tails.doubt(Warning.trusted(warnings)).ifPresent(warnings::add);
    }
    Map<String, VectorEstimate> gathered = new LinkedHashMap<>();
    table.correlators().forEach(each -> gathered.put(each.name(), gather(each.entries())));
    gathered.forEach((name, entries) -> Underflow.of(name, entries).ifPresent(warnings::add));
    return new Summary(
        ensemble.size(), estimates, gathered, weights, shift, List.copyOf(warnings), plain);
  }

  /** A NaN passes every other check, as it fails every comparison. */
  private Optional<Warning> notFinite() {
    String names =
        !Double.isFinite(sums.ess())
                || monitor.filter(own -> !Double.isFinite(own.quality().ess())).isPresent()
            ? "the action"
            : table.observables().stream()
                .filter(
                    each -> !Double.isFinite(Sums.total(measurements.of(each).pick(sums::mean))))
                .map(each -> owners.getOrDefault(each.name(), each.name()))
                .distinct()
                .collect(Collectors.joining(", "));
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Warning.doubt(
                "not-finite",
                "on some fields there is a NaN or an infinity in "
                    + names
                    + "; define it for every field"));
  }

  /** The rows that were averaged, each with its weight over their mean. */
  private void readAgain(ObjDoubleConsumer<double[]> reader) {
    if (history.isEmpty()) {
      double logMean = sums.logMeanWeight().value();
      table.read(
          (row, action, logWeight) -> reader.accept(row, StrictMath.exp(logWeight - logMean)));
      return;
    }
    double[] row = new double[measurements.count()];
    for (int i = 0; i < ensemble.size(); i++) {
      for (int c = 0; c < row.length; c++) {
        row[c] = history.get().column(c)[i];
      }
      reader.accept(row, chainWeights == null ? 1 : chainWeights[i]);
    }
  }

  /** The weights exp(S − S′) that carry a chain to other couplings with the action S′. */
  private double[] shiftedWeights(ChainHistory chain) {
    WeightChecks checks = new WeightChecks(ensemble);
    table.read((row, action, logWeight) -> checks.add(logWeight));
    double logMean = sums.logMeanWeight().value();
    double[] weights = table.weights();
    Estimate mean = chain.analyse(weights).estimate();
    double error = sums.ess() < 1 ? mean.error() : 0;
    double correlated = 2 * mean.tauInt().orElse(0.5);
    warnings.addAll(checks.warnings(correlated));
    Reach.doubt(table, correlated).ifPresent(warnings::add);
    OptionalDouble own = ensemble.madeFor().orElseThrow().exactLogZ();
    shift =
        Optional.of(
            new ChainShift(
                sums.ess(),
                Estimate.of(logMean, error),
                own.stream().mapToObj(logZ -> Estimate.of(logZ + logMean, error)).findAny()));
    return weights;
  }

  private void estimateIndependent() {
    List<String> errorless = new ArrayList<>();
    for (Observable observable : table.observables()) {
      Estimate estimate = sums.estimate(measurements.of(observable));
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
  }

  /** Keeps an estimate, and returns whether its error means anything. */
  private boolean keep(Observable observable, Estimate estimate) {
    FunctionOfMeans f = measurements.of(observable);
    boolean resolved =
        f.columns().length == 1 || sums.isResolved(f, Math.sqrt(2 * estimate.tauInt().orElse(0.5)));
    estimates.put(
        observable.name(),
        resolved ? withRounding(observable, estimate) : Estimate.of(estimate.value(), Double.NaN));
    if (!resolved) {
      unresolved.add(observable.name());
    }
    return resolved;
  }

  private Estimate withRounding(Observable observable, Estimate estimate) {
    Estimate before = unimproved.get(observable.name());
    if (before == null || !(before.error() > 0) || isPlain(observable)) {
      return estimate;
    }
    double error = Math.hypot(estimate.error(), Summary.rounding(before, ensemble.size()));
    return estimate.window().isPresent()
        ? Estimate.ofChain(
            estimate.value(), error, estimate.tauInt().orElseThrow(), estimate.window().getAsInt())
        : Estimate.of(estimate.value(), error);
  }

  private boolean isPlain(Observable observable) {
    return unimproved.isEmpty()
        || observable.measurements().stream().allMatch(Plain.class::isInstance);
  }

  private void estimateAlong(ChainHistory chain) {
    chainWeights =
        estimator == Estimator.CHAIN && ensemble.hasWeights() ? shiftedWeights(chain) : null;
    Map<GammaMethod.Doubt, Set<String>> doubted = new EnumMap<>(GammaMethod.Doubt.class);
    for (Observable observable : table.observables()) {
      double[] series = chain.linearised(measurements.of(observable), chainWeights);
      // Variates shrink the fast noise most, and may leave a slow mode of small amplitude.
      GammaMethod.Result result =
          isPlain(observable) ? chain.analyse(series) : chain.analyseWithSlowModes(series);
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
    if (plain.isEmpty()) {
      PilotCheck.of(table, chain).ifPresent(warnings::add);
    }
    // Chains that are older than a move of their theory may be stuck for want of it.
    if (ensemble.provenance().plan() instanceof HmcPlan plan
        && !plan.moves().isEmpty()
        && plan.lacksMoves(ensemble.theory())
        && ensemble.hasFields()) {
      ensemble.doubtAboutSectors().ifPresent(warnings::add);
    } else if (ensemble.provenance().plan() instanceof HmcPlan) {
      ensemble.doubtAboutCrossings().ifPresent(warnings::add);
    }
  }

  private String warning(GammaMethod.Doubt doubt, String names) {
    String orMoves =
        ensemble.provenance().plan().isPlain(ensemble.theory()) ? ", or leave out `plain`" : "";
    return switch (doubt) {
      case TOO_FEW -> "the chains are too short for any error on " + names + "; raise `n`";
      case FROZEN ->
          "constant or frozen: no error can be estimated for " + names + "; run longer" + orMoves;
      case TOO_SHORT ->
          "the chains are shorter than 50 tau_int of "
              + names
              + ", so those errors are likely too small; raise `n` or `thinning`";
      case REPLICAS_DISAGREE ->
          "the chains disagree on "
              + names
              + ", so they are frozen or not thermalised, and those"
              + " errors come from the scatter between chains; raise `thermalisation` and"
              + " `thinning`"
              + orMoves;
    };
  }

  /** Where the theory is solved, an exact estimator can be held to the solution. */
  private void checkAgainstExact(Optional<WeightQuality> weights, List<Warning> tails) {
    Map<String, Estimate> exact = new HashMap<>();
    // The error stands for the quadrature behind the exact values.
    ensemble
        .theory()
        .exactValues()
        .forEach((name, value) -> exact.put(name, Estimate.of(value, 1e-9)));
    ensemble.theory().exactLogZ().ifPresent(value -> exact.put("log Z", Estimate.of(value, 1e-5)));
    Map<String, Estimate> measured = TailCheck.standing(estimates, tails);
    weights.ifPresent(quality -> measured.put("log Z", quality.logZ()));
    shift.flatMap(ChainShift::logZ).ifPresent(logZ -> measured.put("log Z", logZ));
    Comparison.disagreement("the ensemble", measured, "the exact solution", exact)
        .ifPresent(warnings::add);
  }

  /** Takes the entries of a correlator out of the estimates. */
  private VectorEstimate gather(List<Observable> entries) {
    return VectorEstimate.of(
        entries.stream()
            .map(entry -> Objects.requireNonNull(estimates.remove(entry.name())))
            .toList(),
        sums.correlations(entries.stream().map(measurements::of).toList()));
  }
}
