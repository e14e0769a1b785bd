package org.latdiff.diffusion.internal;

/**
 * A noise process at one time. The diffused point is x = signal · x₀ + noise · ε, and the rest says
 * how a network's output N = N(inputScale · x, t) enters the equations:
 *
 * <pre>
 * score = skip · x + gain · N
 * dx/dt = drift · x + push · N      (the probability-flow ODE)</pre>
 */
record Instant(
    double signal,
    double noise,
    double inputScale,
    double skip,
    double gain,
    double drift,
    double push) {

  /**
   * For data of unit variance on the real line. With v = signal² + noise², the score is (signal · N
   * − x) / v: exact for white Gaussian data at N = 0, with N of order one and finite at every time.
   *
   * @param signalRate d signal / dt
   * @param varianceRate d noise² / dt
   */
  static Instant onLine(double signal, double noise, double signalRate, double varianceRate) {
    double v = signal * signal + noise * noise;
    double drift = (signal * signalRate + varianceRate / 2) / v;
    double push = (noise * noise * signalRate - signal * varianceRate / 2) / v;
    return new Instant(signal, noise, 1 / Math.sqrt(v), -1 / v, signal / v, drift, push);
  }

  /**
   * For angles. The gain follows the size of the true score: that of a Gaussian of the given
   * stiffness at first, and exp(−noise² / 2) once the noise wraps.
   */
  static Instant onCircle(double noise, double varianceRate, double stiffness) {
    double gain = Math.sqrt(stiffness / (1 + stiffness * StrictMath.expm1(noise * noise)));
    return new Instant(1, noise, 1, 0, gain, 0, -varianceRate / 2 * gain);
  }
}
