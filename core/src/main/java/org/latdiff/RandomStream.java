package org.latdiff;

/** Random numbers that latdiff hands out. Take all randomness from it, and a run is repeatable. */
public interface RandomStream {
  /** Uniform in [0, 1). */
  double uniform();

  /** Standard normal. */
  double gaussian();

  /** Uniform among 0 … bound − 1. */
  int below(int bound);

  /** +1 or −1. */
  int sign();

  /** Metropolis: true with probability min(1, exp(logRatio)). A NaN is a rejection. */
  boolean accepts(double logRatio);
}
