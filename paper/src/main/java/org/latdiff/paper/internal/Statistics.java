package org.latdiff.paper.internal;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.latdiff.mcmc.internal.IndependenceMetropolis;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * Errors for the paper's figures of quality, from one set of draws where the paper repeats its
 * runs.
 */
final class Statistics {
  private static final int RESAMPLINGS = 100;

  private Statistics() {}

  /** Of independent values. */
  static Estimate mean(double[] values) {
    return Estimate.of(Sums.mean(values), Sums.spread(values) / Math.sqrt(values.length));
  }

  /** A figure of the draws with the given indices, and its bootstrap error. */
  static Estimate bootstrap(int count, ToDoubleFunction<int[]> figure) {
    Rng random = Rng.of(0, "bootstrap", count);
    double[] values = new double[RESAMPLINGS];
    Arrays.setAll(
        values,
        unused ->
            figure.applyAsDouble(
                IntStream.range(0, count).map(i -> random.below(count)).toArray()));
    return Estimate.of(
        figure.applyAsDouble(IntStream.range(0, count).toArray()), Sums.spread(values));
  }

  static WeightedSums sums(double[] logWeights, int[] chosen) {
    return WeightedSums.of(Arrays.stream(chosen).mapToDouble(i -> logWeights[i]));
  }

  static Estimate ess(double[] logWeights) {
    return bootstrap(logWeights.length, chosen -> sums(logWeights, chosen).ess());
  }

  /** KL(q ‖ p) = log Z − ⟨log w⟩. */
  static Estimate kl(double[] logWeights) {
    return bootstrap(
        logWeights.length,
        chosen ->
            sums(logWeights, chosen).logMeanWeight().value()
                - Arrays.stream(chosen).mapToDouble(i -> logWeights[i]).average().orElseThrow());
  }

  static Estimate acceptance(double[] logWeights) {
    return bootstrap(
        logWeights.length,
        chosen -> {
          IndependenceMetropolis chain = new IndependenceMetropolis(Arrays.hashCode(chosen));
          Arrays.stream(chosen).forEach(i -> chain.accepts(logWeights[i]));
          return chain.acceptance();
        });
  }
}
