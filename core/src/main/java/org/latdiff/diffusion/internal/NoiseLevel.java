package org.latdiff.diffusion.internal;

/**
 * A noise process at one time. The diffused point is x = signal · x₀ + noise · ε, and the rest says
 * how a network's output N = N(inputScale · x, t) enters the equations:
 *
 * <pre>
 * score = skip · x + gain · N
 * dx/dt = drift · x + push · N      (the probability-flow ODE)</pre>
 *
 * @param diffusion the rate at which the forward process adds variance: the unit of σ̃²
 */
public record NoiseLevel(
    double signal,
    double noise,
    double inputScale,
    double skip,
    double gain,
    double drift,
    double push,
    double diffusion) {

  /**
   * For data of unit variance on the real line. With v = signal² + noise², the score is (signal · N
   * − x) / v: exact for white Gaussian data at N = 0, with N of order one and finite at every time.
   *
   * @param signalRate d signal / dt
   * @param varianceRate d noise² / dt
   */
  static NoiseLevel onLine(
      double signal, double noise, double signalRate, double varianceRate, double diffusion) {
    double v = signal * signal + noise * noise;
    double drift = (signal * signalRate + varianceRate / 2) / v;
    double push = (noise * noise * signalRate - signal * varianceRate / 2) / v;
    return new NoiseLevel(
        signal, noise, 1 / Math.sqrt(v), -1 / v, signal / v, drift, push, diffusion);
  }

  /**
   * For angles. The gain follows the size of the true score: that of a Gaussian of the given
   * stiffness at first, and exp(−noise² / 2) once the noise wraps.
   *
   * @param links how many angles add up to one that the action sees, which wraps that much faster
   */
  static NoiseLevel onCircle(double noise, double varianceRate, double stiffness, int links) {
    // The cap keeps the gain, which losses divide by, from vanishing under very strong noise.
    double spent = StrictMath.expm1(Math.min(links * noise * noise, 40)) / links;
    double gain = Math.sqrt(stiffness / (1 + stiffness * spent));
    return new NoiseLevel(1, noise, 1, 0, gain, 0, -varianceRate / 2 * gain, varianceRate);
  }
}
