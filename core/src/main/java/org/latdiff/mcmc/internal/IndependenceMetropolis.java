package org.latdiff.mcmc.internal;

import org.latdiff.util.internal.Rng;

/**
 * Turns independent weighted draws into an exact Markov chain. Each draw in turn replaces the
 * current one with probability min(1, w′ / w).
 */
public final class IndependenceMetropolis {
  private final Rng random;
  private double currentLogWeight;
  private long offered;
  private long accepted;

  /** A chain that starts at the first draw offered. */
  public IndependenceMetropolis(long seed) {
    this.random = Rng.of(seed, "metropolis", 0);
  }

  /** Whether the chain moves to the next draw. */
  public boolean accepts(double logWeight) {
    boolean moves = offered++ == 0 || random.accepts(logWeight - currentLogWeight);
    if (moves) {
      currentLogWeight = logWeight;
      accepted++;
    }
    return moves;
  }

  /** The share of proposals accepted, not counting the start; NaN before there is one. */
  public double acceptance() {
    return (double) (accepted - 1) / (double) (offered - 1);
  }
}
