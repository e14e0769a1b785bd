package org.latdiff.mcmc.internal;

import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Sums;

/** Negates the whole field half of the time, which costs no action. */
final class SignFlip implements Move {
  @Override
  public String name() {
    return "sign-flip";
  }

  @Override
  public void apply(double[] field, Rng random) {
    Sums.scale(random.sign(), field, field);
  }
}
