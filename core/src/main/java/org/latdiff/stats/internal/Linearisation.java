package org.latdiff.stats.internal;

import java.util.function.ToDoubleFunction;

/** Carries errors through a function of means, to first order. */
public final class Linearisation {
  private Linearisation() {}

  /**
   * The gradient by central differences. Each step is a small part of that argument's spread, so it
   * is in scale with the data; an argument with no spread has no error to carry.
   */
  public static double[] gradient(ToDoubleFunction<double[]> f, double[] means, double[] spreads) {
    double[] gradient = new double[means.length];
    for (int i = 0; i < means.length; i++) {
      double[] up = means.clone();
      double[] down = means.clone();
      up[i] += 1e-5 * spreads[i];
      down[i] -= 1e-5 * spreads[i];
      if (up[i] > down[i]) {
        gradient[i] = (f.applyAsDouble(up) - f.applyAsDouble(down)) / (up[i] - down[i]);
      }
    }
    return gradient;
  }
}
