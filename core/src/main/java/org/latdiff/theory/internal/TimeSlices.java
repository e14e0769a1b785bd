package org.latdiff.theory.internal;

import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Sums;

/** What follows from s(t), the mean of a real field over each slice of its last axis. */
public enum TimeSlices implements Joint {
  /** The means of s(t₀) s(t₀ + t) over t₀, for t up to T/2. */
  PRODUCTS;

  /** The power of the lowest mode that moves. */
  public static final Measurement LOWEST_MODE =
      (theory, phi) -> lowestMode(slices(theory.lattice(), phi));

  @Override
  public double[] of(Theory theory, double[] phi) {
    double[] s = slices(theory.lattice(), phi);
    double[] products = new double[s.length / 2 + 1];
    Ring.addProducts(1.0 / s.length, s, products);
    return products;
  }

  /** T, which is 1 without a lattice. */
  public static int period(Lattice lattice) {
    return lattice.dimension() == 0 ? 1 : lattice.extent(lattice.dimension() - 1);
  }

  private static double[] slices(Lattice lattice, double[] phi) {
    double[] s = new double[period(lattice)];
    for (int line = 0; line < phi.length; line += s.length) {
      for (int t = 0; t < s.length; t++) {
        s[t] += phi[line + t];
      }
    }
    Sums.scale((double) s.length / phi.length, s, s);
    return s;
  }

  /** |Σ s(t) exp(ipt) / T|² at the lowest momentum, p = 2π/T. */
  public static double lowestMode(double[] s) {
    double cos = StrictMath.cos(2 * Math.PI / s.length);
    double sin = StrictMath.sin(2 * Math.PI / s.length);
    double re = 0;
    double im = 0;
    // Horner's rule in exp(ip).
    for (double slice : s) {
      double turned = re * cos - im * sin;
      im = re * sin + im * cos;
      re = turned + slice / s.length;
    }
    return re * re + im * im;
  }

  /** ξ = √(G(0)/G(p) − 1) / 2 sin(p/2), from the powers G of the two lowest modes. */
  public static double correlationLength(Lattice lattice, double atRest, double moving) {
    return Math.sqrt(atRest / moving - 1) / (2 * StrictMath.sin(Math.PI / period(lattice)));
  }
}
