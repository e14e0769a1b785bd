package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.stat.descriptive.moment.Mean;
import org.hipparchus.stat.descriptive.moment.StandardDeviation;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.sampling.SolverError;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.internal.util.Text;
import org.latdiff.mcmc.internal.IndependenceMetropolis;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ParetoTail;
import org.latdiff.stats.internal.WeightedSums;

/** Watches the weights go by, and says whether reweighting can be trusted. */
final class WeightMonitor {
  /** With fewer effective samples, errors and the ESS itself are uncertain by tens of percent. */
  private static final double FEW_EFFECTIVE = 100;

  private static final double COLLAPSED_ESS = 0.05;

  private final int size;
  private final SamplingPlan.Flow plan;
  private final StandardDeviation logWeightSpread = new StandardDeviation();
  private final Mean meanLogWeight = new Mean();
  private final StandardDeviation actionSpread = new StandardDeviation();
  private final WeightedSums sums = new WeightedSums(0);
  private final ParetoTail tail;
  private final IndependenceMetropolis metropolis;

  WeightMonitor(int size, Provenance provenance) {
    this.size = size;
    this.plan = (SamplingPlan.Flow) provenance.plan();
    this.tail = new ParetoTail(size);
    this.metropolis = new IndependenceMetropolis(provenance.seed());
  }

  /** Takes the next weight, and returns whether the Metropolis chain moves to its field. */
  boolean add(double action, double logWeight) {
    actionSpread.increment(action);
    logWeightSpread.increment(logWeight);
    meanLogWeight.increment(logWeight);
    sums.add(logWeight);
    tail.add(logWeight);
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
        tail.shape(),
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
    boolean collapsed = sums.ess() < COLLAPSED_ESS;
    if (sums.effectiveCount() < FEW_EFFECTIVE) {
      warnings.add(
          Warning.doubt(
                  "few-samples",
                  Text.format(
                      "the ESS rests on too few samples: %.1f effective ones of %d, so it and every"
                          + " error are unreliable; %s",
                      sums.effectiveCount(),
                      size,
                      collapsed
                          ? "train the model for longer, and on this lattice"
                          : "draw more with `n`"))
              .with("effective", sums.effectiveCount()));
    } else if (collapsed) {
      warnings.add(
          Warning.doubt(
                  "collapsed-ess",
                  Text.format(
                      "the ESS has collapsed to %.3f, and errors may be too small; train the model"
                          + " for longer, and on this lattice",
                      sums.ess()))
              .with("ess", sums.ess()));
    }
    double shape = tail.shape().orElse(0);
    if (shape > tail.threshold()) {
      warnings.add(
          Warning.doubt(
                  "heavy-tail",
                  Text.format(
                      "the weights have a heavy tail (Pareto k = %.2f, above %.2f): the model"
                          + " rarely visits fields that matter, and errors may be too small; train"
                          + " it for longer or on more fields, and compare with HMC",
                      shape, tail.threshold()))
              .with("pareto_k", shape));
    }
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
