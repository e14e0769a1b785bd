package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.stat.descriptive.moment.Mean;
import org.hipparchus.stat.descriptive.moment.StandardDeviation;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.sampling.SolverError;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.mcmc.internal.IndependenceMetropolis;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.util.internal.Text;

/** Watches the weights go by, and says whether reweighting can be trusted. */
final class WeightMonitor {

  private final SamplingPlan.Flow plan;
  private final StandardDeviation logWeightSpread = new StandardDeviation();
  private final Mean meanLogWeight = new Mean();
  private final StandardDeviation actionSpread = new StandardDeviation();
  private final WeightChecks checks;
  private final WeightedSums sums;
  private final IndependenceMetropolis metropolis;

  WeightMonitor(StoredEnsemble draws) {
    Provenance provenance = draws.provenance();
    this.plan = (SamplingPlan.Flow) provenance.plan();
    this.checks = new WeightChecks(draws);
    this.sums = checks.sums();
    this.metropolis = new IndependenceMetropolis(provenance.seed());
  }

  /** Takes the next weight, and returns whether the Metropolis chain moves to its field. */
  boolean add(double action, double logWeight) {
    actionSpread.increment(action);
    logWeightSpread.increment(logWeight);
    meanLogWeight.increment(logWeight);
    checks.add(logWeight);
    return metropolis.accepts(logWeight);
  }

  WeightQuality quality() {
    Estimate logZ = sums.logMeanWeight();
    double bias = Math.abs(plan.error().bias()) + traceShift();
    return new WeightQuality(
        sums.ess(),
        metropolis.acceptance(),
        Estimate.of(logZ.value(), Math.hypot(logZ.error(), bias)),
        logWeightSpread.getResult(),
        checks.paretoShape(),
        logZ.value() - meanLogWeight.getResult(),
        1 - StrictMath.pow(logWeightSpread.getResult() / actionSpread.getResult(), 2),
        plan.evaluations());
  }

  /** Noise of variance v in log w raises the mean weight by the factor exp(v / 2). */
  private double traceShift() {
    return plan.probes().map(probes -> probes.noise() * probes.noise() / 2).orElse(0.0);
  }

  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    if (plan.probes().isPresent()) {
      warnings.add(
          Warning.doubt(
                  "hutchinson",
                  Text.format(
                      "Hutchinson weights are approximate: the probes add noise of %.2g to log w,"
                          + " which raises log Z by about %.2g and can bias observables; sample"
                          + " with `trace` exact for numbers to publish",
                      plan.probes().get().noise(), traceShift()))
              .with("noise", plan.probes().get().noise()));
    }
    warnings.addAll(checks.warnings(1));
    if (matters(plan.error())) {
      warnings.add(solverWarning(plan.error()));
    }
    return warnings;
  }

  /** Whether it is a tenth of the spread of log w, or more than the statistics can now hide. */
  private boolean matters(SolverError error) {
    double total = Math.hypot(error.bias(), error.spread());
    return total > Math.max(1e-3, 0.1 * logWeightSpread.getResult())
        || Math.abs(error.bias()) > Math.max(2e-4, 2 * sums.logMeanWeight().error())
        || error.spread() * Math.sqrt(sums.effectiveCount()) > 2;
  }

  private Warning solverWarning(SolverError error) {
    return Warning.doubt(
            "solver-error",
            Text.format(
                "the solver's error in log w (mean %.2g, spread %.2g with %d steps) is not small"
                    + " beside the spread of log w (%.2g) at this sample size, and can bias every"
                    + " estimate; sample again with `steps` %d or more",
                error.bias(),
                error.spread(),
                error.steps(),
                logWeightSpread.getResult(),
                2 * error.steps()))
        .with("bias", error.bias())
        .with("spread", error.spread());
  }
}
