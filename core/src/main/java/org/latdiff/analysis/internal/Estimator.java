package org.latdiff.analysis.internal;

import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.internal.util.Text;
import org.latdiff.theory.Observable;

/** The ways to turn an ensemble into estimates. */
public enum Estimator {
  /** The Γ method on Markov chains. */
  CHAIN,

  /** Means weighted by exp(−S) / q. */
  REWEIGHTED,

  /** The Γ method on the chain that independence Metropolis makes of weighted draws. */
  METROPOLIS,

  /** Means that ignore the weights. */
  RAW;

  /**
   * The exact estimator with the smallest errors; for draws from the SDE, the only one there is.
   */
  public static Estimator usualFor(Ensemble ensemble) {
    if (ensemble.isWeighted()) {
      return REWEIGHTED;
    }
    return StoredEnsemble.of(ensemble).provenance().method().isChain() ? CHAIN : RAW;
  }

  /** Measures the observables in one pass. */
  public Summary summarise(Ensemble ensemble, List<Observable> observables, int threads) {
    if (ensemble.isWeighted() ? this == CHAIN : this != usualFor(ensemble)) {
      throw new BadInputException(
          Text.format(
              "the %s estimator does not suit %s; use the %s one",
              Text.word(this),
              ensemble.isWeighted() ? "a model's weighted draws" : "an ensemble without weights",
              Text.word(usualFor(ensemble))));
    }
    EnsembleScan scan = new EnsembleScan(StoredEnsemble.of(ensemble), observables, threads);
    return switch (this) {
      case CHAIN -> scan.chain();
      case REWEIGHTED -> scan.independent(true);
      case METROPOLIS -> scan.metropolis();
      case RAW -> scan.independent(false);
    };
  }
}
