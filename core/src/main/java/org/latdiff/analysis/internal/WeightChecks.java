package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.stats.internal.ParetoTail;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;

/** Whether some weights leave enough to go by, whatever made them uneven. */
public final class WeightChecks {
  /** With fewer effective samples, errors and the ESS itself are uncertain by tens of percent. */
  private static final double FEW_EFFECTIVE = 100;

  private static final double COLLAPSED_ESS = 0.05;

  private final int size;
  private final Optional<Theory> madeFor;
  private final WeightedSums sums = new WeightedSums(0);
  private final ParetoTail tail;

  WeightChecks(StoredEnsemble ensemble) {
    this(ensemble.size(), ensemble.madeFor());
  }

  /** For so many weights, which carry fields away from a theory unless they are a model's. */
  public WeightChecks(int size, Optional<Theory> madeFor) {
    this.size = size;
    this.madeFor = madeFor;
    this.tail = new ParetoTail(size);
  }

  /** Takes the next weight. */
  public void add(double logWeight) {
    sums.add(logWeight);
    tail.add(logWeight);
  }

  WeightedSums sums() {
    return sums;
  }

  OptionalDouble paretoShape() {
    return tail.shape();
  }

  /** The doubts, if this many fields in a row are worth one independent field. */
  public List<Warning> warnings(double correlated) {
    List<Warning> warnings = new ArrayList<>();
    double effective = sums.effectiveCount() / correlated;
    boolean collapsed = sums.ess() < COLLAPSED_ESS;
    String longer = remedy("train the model for longer, and on this lattice");
    if (effective < FEW_EFFECTIVE) {
      warnings.add(
          Warning.doubt(
                  "few-samples",
                  Text.format(
                      "the ESS rests on too few samples: %.1f effective ones of %d, so it and every"
                          + " error are unreliable; %s",
                      effective, size, collapsed ? longer : remedy("draw more with `n`")))
              .with("effective", effective));
    } else if (collapsed) {
      warnings.add(
          Warning.doubt(
                  "collapsed-ess",
                  Text.format(
                      "the ESS has collapsed to %.3f, and errors may be too small; %s",
                      sums.ess(), longer))
              .with("ess", sums.ess()));
    }
    OptionalDouble heavy = tail.heavyShape(sums.logMeanWeight().value());
    if (heavy.isPresent()) {
      double shape = heavy.getAsDouble();
      warnings.add(
          Warning.doubt(
                  "heavy-tail",
                  Text.format(
                      "the weights have a heavy tail (Pareto k = %.2f, above %.2f): the %s rarely"
                          + " visits fields that matter, and errors may be too small; %s",
                      shape,
                      tail.threshold(),
                      madeFor.isPresent() ? "ensemble" : "model",
                      remedy("train it for longer or on more fields, and compare with HMC")))
              .with("pareto_k", shape));
    }
    return warnings;
  }

  private String remedy(String forModel) {
    return madeFor
        .map(
            theory ->
                "keep `at` nearer to "
                    + Theories.describe(theory)
                    + ", or make a larger ensemble, or one at the couplings that you want")
        .orElse(forModel);
  }
}
