package org.latdiff.theory.internal.gauge;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latdiff.util.internal.Quadrature;

/**
 * The exact solution of U(1) on a two-dimensional torus. Plaquettes are independent but for their
 * sum, a multiple of 2π; writing that constraint as Σ_n exp(i n Σp) makes every term factorise.
 */
public final class U1Solution {
  private final double beta;
  private final int volume;

  /** Terms beyond ±this are below rounding, as I_n / I_0 falls like exp(−n² / 2β). */
  private final int highest;

  /** Entry n is I_n(β) exp(−β). */
  private final double[] bessel;

  public U1Solution(double beta, int volume) {
    this.beta = beta;
    this.volume = volume;
    this.highest = 20 + (int) (10 * Math.sqrt(beta));
    this.bessel = IntStream.rangeClosed(0, highest + 1).mapToDouble(n -> moment(0, n)).toArray();
  }

  /** Z = (2π)^2V Σ I_n^V. */
  public double logZ() {
    double perSite = 2 * StrictMath.log(2 * Math.PI) + beta + StrictMath.log(bessel[0]);
    return volume * perSite + StrictMath.log(sum(n -> power(n, volume)));
  }

  /** Σ I_n^(V−A) I_(n+1)^A / Σ I_n^V. */
  public double wilsonLoop(int area) {
    return sum(n -> power(n, volume - area) * power(n + 1, area)) / sum(n -> power(n, volume));
  }

  /** ⟨Q²⟩: V terms from one plaquette, and V (V − 1) from pairs, whose moments are imaginary. */
  public double meanSquareCharge() {
    double same = sum(n -> moment(2, n) / bessel[0] * power(n, volume - 1));
    double pairs = -sum(n -> StrictMath.pow(moment(1, n) / bessel[0], 2) * power(n, volume - 2));
    return Math.max(0, volume * (same + (volume - 1) * pairs) / sum(n -> power(n, volume)));
  }

  private double sum(IntToDoubleFunction term) {
    return IntStream.rangeClosed(-highest, highest).mapToDouble(term).sum();
  }

  private double power(int n, int exponent) {
    return StrictMath.pow(bessel[Math.abs(n)] / bessel[0], exponent);
  }

  /** The mean over p of (p / 2π)^k exp(β cos p − β + inp); for odd k, its imaginary part. */
  private double moment(int k, int n) {
    DoubleUnaryOperator integrand =
        p ->
            StrictMath.pow(p / (2 * Math.PI), k)
                * StrictMath.exp(beta * (StrictMath.cos(p) - 1))
                * (k % 2 == 0 ? StrictMath.cos(n * p) : StrictMath.sin(n * p));
    return Quadrature.integrate(integrand, 0, Math.PI, highest) / Math.PI;
  }
}
