package org.latdiff.theory.internal;

/** Masses from correlators on a ring, where one particle gives C(t) ∝ cosh m (T/2 − t). */
public final class CoshMass {
  private CoshMass() {}

  /**
   * The m with which that curve passes through two values, at distances a > b from T/2; NaN if none
   * does.
   */
  public static double through(double atA, double atB, double a, double b) {
    if (!(atA > atB && atB > 0)) {
      return Double.NaN;
    }
    double logRatio = StrictMath.log(atA / atB);
    // Bisection to the last bit, since errors come from finite differences of the result.
    double low = 0;
    double high = (logRatio + 1) / (a - b);
    for (int halving = 0; halving < 64; halving++) {
      double mass = (low + high) / 2;
      if (logOfTwiceCosh(mass * a) - logOfTwiceCosh(mass * b) < logRatio) {
        low = mass;
      } else {
        high = mass;
      }
    }
    return (low + high) / 2;
  }

  private static double logOfTwiceCosh(double x) {
    return x + StrictMath.log1p(StrictMath.exp(-2 * x));
  }
}
