package org.latdiff.analysis.internal.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.space.internal.SteinOperator;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.FunctionOfMeans;
import org.latdiff.theory.internal.external.TrialForces;

/**
 * Holds the forces that came with some fields to the Schwinger–Dyson identities, ⟨V·F + ∇·V⟩ = 0.
 */
final class ForceCheck {
  /** Forces that are off by more than this share are a mistake, and not an inexact chain. */
  private static final double GROSS = 0.2;

  private ForceCheck() {}

  /** A doubt if an identity fails on its sample, and a refusal if one fails grossly. */
  static Optional<Warning> of(StoredEnsemble ensemble) {
    int[] sample = ensemble.sample();
    SteinOperator sums =
        new TrialForces(ensemble.theory())
            .on(
                sample.length,
                n -> ensemble.field(sample[n]),
                n -> ensemble.storedForce(sample[n]).orElseThrow());
    List<Estimate> factors = new ArrayList<>();
    List<Estimate> failing = new ArrayList<>();
    for (int k = 0; k < sums.gram().length; k++) {
      factors.add(factor(sums.products()[k], sums.divergences()[k]));
      if (SchwingerDyson.isNotZero(sums.variate(k), ensemble.description().space())) {
        failing.add(factors.get(k));
      }
    }
    if (failing.isEmpty() && factors.stream().noneMatch(ForceCheck::rulesOutAFactorOfTwo)) {
      return Optional.of(
          Warning.note(
              "unchecked-forces",
              "these fields are too few to show that the forces have the right sign and size;"
                  + " import more"));
    }
    // The identity that the data know best says most about the mistake.
    return failing.stream()
        .min(Comparator.comparingDouble(factor -> factor.error() / (1 + Math.abs(factor.value()))))
        .map(ForceCheck::judged);
  }

  /** ⟨V·F⟩ / −⟨∇·V⟩, which is 1 for the right forces. */
  private static Estimate factor(double[] products, double[] divergences) {
    ChainHistory history = new ChainHistory(2, List.of(products.length));
    IntStream.range(0, products.length)
        .forEach(n -> history.add(new double[] {products[n], -divergences[n]}));
    return history
        .estimate(new FunctionOfMeans(new int[] {0, 1}, means -> means[0] / means[1]))
        .estimate();
  }

  private static boolean rulesOutAFactorOfTwo(Estimate factor) {
    return Math.abs(factor.value() - 1) + 2 * factor.error() < 0.5;
  }

  private static Warning judged(Estimate factor) {
    String finding =
        "the forces do not fit the fields: a Schwinger-Dyson identity fails"
            + (Double.isFinite(factor.value())
                ? ", and they are " + factor + " times what it asks for"
                : "");
    if (Math.abs(factor.value() - 1) > GROSS && Double.isFinite(factor.value())) {
      throw new BadInputException(
          finding
              + "; give -dS/dfield of each field in their order, look for a wrong sign or factor,"
              + " or leave out `forces`");
    }
    return Warning.doubt(
        "misfit",
        finding + "; look for a missing term, or for chains that are inexact or not thermalised");
  }
}
