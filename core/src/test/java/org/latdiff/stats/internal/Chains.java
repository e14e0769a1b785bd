package org.latdiff.stats.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.Checks;
import org.latdiff.util.internal.Rng;

/** Chains with known properties. */
public final class Chains {
  private Chains() {}

  /** x ← ρ x + noise, stationary with unit variance, so τ_int = (1 + ρ) / 2(1 − ρ). */
  public static double[] autoregressive(double rho, int length, long seed) {
    double[] x = Checks.gaussians(length, Rng.of(seed, "series", 0));
    for (int i = 1; i < length; i++) {
      x[i] = rho * x[i - 1] + Math.sqrt(1 - rho * rho) * x[i];
    }
    return x;
  }

  /** A value of each chain in turn. */
  public static double[] interleaved(List<double[]> chains) {
    return IntStream.range(0, chains.size() * chains.get(0).length)
        .mapToDouble(i -> chains.get(i % chains.size())[i / chains.size()])
        .toArray();
  }
}
