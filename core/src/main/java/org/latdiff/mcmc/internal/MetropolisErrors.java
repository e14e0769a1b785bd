package org.latdiff.mcmc.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.FunctionOfMeans;
import org.latdiff.util.internal.Sums;

/**
 * Errors of the means along an independence Metropolis chain, from the weights of all its draws.
 *
 * <p>Such a chain rests for long on its heaviest draws. That gives Γ(t) a low and noisy tail, which
 * the Γ method's window cuts off. But the chain among N given draws can be diagonalised. With the
 * draws in falling order of weight, mode k sets draw k against all lighter ones, and its eigenvalue
 * is the chance of rejection at draw k. So the sum over all lags is known, and needs no window.
 */
public final class MetropolisErrors {
  /** Above this acceptance the Γ method's errors cover the truth as they should. */
  private static final double STICKY = 0.7;

  private final ChainHistory draws;

  /** Normalised to a sum of 1. */
  private final double[] weights;

  private final int[] heaviestFirst;

  /** Whether a chain that accepts this share of its draws needs these errors. */
  public static boolean areNeeded(double acceptance) {
    return acceptance < STICKY;
  }

  /** From every draw, whether the chain accepted it or not. */
  public MetropolisErrors(MeasuredTable table) {
    this.draws = table.history();
    double[] logs = table.logWeights();
    double top = Arrays.stream(logs).max().orElseThrow();
    this.weights = Arrays.stream(logs).map(log -> StrictMath.exp(log - top)).toArray();
    Sums.scale(1 / Sums.total(weights), weights, weights);
    // Floats that are not negative sort as their bits do, which spares boxing every index.
    this.heaviestFirst =
        IntStream.range(0, logs.length)
            .mapToLong(
                i -> (long) Float.floatToIntBits((float) (top - logs[i])) << Integer.SIZE | i)
            .sorted()
            .mapToInt(key -> (int) key)
            .toArray();
  }

  /** The Γ method's estimate, with this error in place of any that it has. */
  public Estimate correct(FunctionOfMeans f, Estimate estimate) {
    if (estimate.window().isEmpty()) {
      return estimate;
    }
    double error = Math.sqrt(variance(linearPart(f)) / weights.length);
    return Estimate.ofChain(
        estimate.value(), error, estimate.tauInt().orElseThrow(), estimate.window().getAsInt());
  }

  private double[] linearPart(FunctionOfMeans f) {
    double[] gradient =
        f.gradient(
            f.pick(c -> Sums.dot(weights, draws.column(c))), c -> Sums.spread(draws.column(c)));
    double[] series = new double[weights.length];
    for (int i = 0; i < gradient.length; i++) {
      Sums.addScaled(gradient[i], draws.column(f.columns()[i]), series);
    }
    return series;
  }

  /** 2 τ_int Γ(0), as the sum over modes of their variance times (1 + λ) / (1 − λ). */
  private double variance(double[] series) {
    double variance = 0;
    double lighter = 0;
    double meanOfLighter = 0;
    for (int k = weights.length - 1; k >= 0; k--) {
      double weight = weights[heaviestFirst[k]];
      if (weight > 0) {
        double share = weight / (weight + lighter);
        double step = series[heaviestFirst[k]] - meanOfLighter;
        double acceptance = (k + 1 / share) / weights.length;
        variance += (2 / acceptance - 1) * share * lighter * step * step;
        meanOfLighter += share * step;
        lighter += weight;
      }
    }
    return variance;
  }
}
