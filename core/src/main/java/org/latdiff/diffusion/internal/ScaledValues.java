package org.latdiff.diffusion.internal;

import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Sums;
import org.latdiff.theory.Theory;

/** x = φ / spread, so that the data have unit variance at any coupling. The prior is Gaussian. */
record ScaledValues(Theory theory, double spread) implements Coordinates {
  @Override
  public int size() {
    return theory.fieldSize();
  }

  @Override
  public void encode(double[] field, double[] x, double[] force) {
    Sums.scale(1 / spread, field, x);
    theory.force(field, force);
    Sums.scale(spread, force, force);
  }

  @Override
  public Start drawPrior(Rng random, double width) {
    double[] x = new double[size()];
    random.gaussians(x);
    double logNorm = x.length * StrictMath.log(spread * width * Math.sqrt(2 * Math.PI));
    double logDensity = -Sums.dot(x, x) / 2 - logNorm;
    Sums.scale(width, x, x);
    return new Start(field(x), x, logDensity);
  }

  @Override
  public double[] decode(Start start, double[] x) {
    return field(x);
  }

  private double[] field(double[] x) {
    double[] field = new double[x.length];
    Sums.scale(spread, x, field);
    return field;
  }
}
