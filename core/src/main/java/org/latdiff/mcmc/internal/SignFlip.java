package org.latdiff.mcmc.internal;

import org.latdiff.RandomStream;
import org.latdiff.space.internal.Transformation;
import org.latdiff.theory.Move;

/** Flips the sign of the whole field half of the time, which costs no action. */
record SignFlip(Transformation flip) implements Move {
  @Override
  public String name() {
    return "sign-flip";
  }

  @Override
  public void apply(double[] field, RandomStream random) {
    if (random.sign() < 0) {
      System.arraycopy(flip.onField().apply(field), 0, field, 0, field.length);
    }
  }
}
