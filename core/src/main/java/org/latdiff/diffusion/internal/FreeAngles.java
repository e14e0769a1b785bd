package org.latdiff.diffusion.internal;

import org.latdiff.internal.util.Rng;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;

/**
 * x is the angles themselves, links or spins, so the noise is white on them. The prior is uniform.
 */
record FreeAngles(Theory theory) implements Coordinates {
  @Override
  public int size() {
    return theory.fieldSize();
  }

  @Override
  public void encode(double[] field, double[] x, double[] force) {
    System.arraycopy(field, 0, x, 0, x.length);
    theory.force(field, force);
  }

  @Override
  public Start drawPrior(Rng random, double width) {
    double[] angles = Spaces.of(theory).hot(random);
    return new Start(angles, angles, -angles.length * StrictMath.log(2 * Math.PI));
  }

  @Override
  public double[] decode(Start start, double[] x) {
    return x.clone();
  }
}
