package org.latdiff.diffusion.internal;

import org.latdiff.ensemble.Ensemble;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Sums;
import org.latdiff.score.internal.Domain;
import org.latdiff.theory.Theory;

/**
 * A noise process, fitted to the scales of its training data so that no setting depends on the
 * couplings. Model files store it.
 *
 * @param spread the root mean square of a real field; 1 for angles
 * @param stiffness the mean square force along one coordinate, which equals the mean curvature
 */
public record NoiseProcess(Noise noise, double spread, double stiffness) {
  /** Noise on a plaquette at t = 1. What is left of the data falls as exp(−noise² / 2): 6e-5. */
  private static final double PLAQUETTE_NOISE = 4.4;

  /** At β = 0 there is no force, and the loss would divide by zero. */
  private static final double LEAST_STIFFNESS = 1e-6;

  /** Refuses values out of range. */
  public NoiseProcess {
    Require.positive("the spread of the fields", spread);
    Require.positive("the stiffness of the fields", stiffness);
  }

  /** Measures the scales. It reads every field, so a damaged one is found before training. */
  static NoiseProcess fit(Noise noise, Ensemble data) {
    noise.checkSuits(data.theory());
    Coordinates unscaled = Coordinates.of(noise.domain(), data.theory(), 1);
    double[] x = new double[unscaled.size()];
    double[] force = new double[x.length];
    double meanSquare = 0;
    double meanSquareForce = 0;
    for (int i = 0; i < data.size(); i++) {
      unscaled.encode(data.field(i), x, force);
      meanSquare += Sums.dot(x, x) / x.length / data.size();
      meanSquareForce += Sums.dot(force, force) / x.length / data.size();
    }
    double variance = noise.domain() == Domain.REAL_SITES ? meanSquare : 1;
    return new NoiseProcess(
        noise, Math.sqrt(variance), Math.max(LEAST_STIFFNESS, variance * meanSquareForce));
  }

  Coordinates coordinates(Theory theory) {
    return Coordinates.of(noise.domain(), theory, spread);
  }

  Instant at(double t) {
    return switch (noise) {
      case COSINE -> cosine(t);
      case SHAPED -> wrapped(t, PLAQUETTE_NOISE);
      // A plaquette sums the noise of four links.
      case PLAIN -> wrapped(t, PLAQUETTE_NOISE / 2);
    };
  }

  private static Instant cosine(double t) {
    double cos = StrictMath.cos(Math.PI / 2 * t);
    double sin = StrictMath.sin(Math.PI / 2 * t);
    return Instant.onLine(cos, sin, -Math.PI / 2 * sin, Math.PI * sin * cos);
  }

  /** The noise grows linearly until it is as wide as the data, and geometrically after that. */
  private Instant wrapped(double t, double last) {
    double width = 1 / Math.sqrt(1 + stiffness);
    double ratio = last / width;
    double rate = StrictMath.log(ratio + Math.sqrt(1 + ratio * ratio));
    double sigma = width * StrictMath.sinh(rate * t);
    return Instant.onCircle(sigma, 2 * sigma * width * rate * StrictMath.cosh(rate * t), stiffness);
  }

  /** The standard deviation of x in the Gaussian prior of a real field. */
  double priorWidth() {
    return 1 / at(1).inputScale();
  }

  /** An extra weight in the loss. Angles move fastest late, and so do errors in their score. */
  double emphasis(Instant now) {
    return noise.domain() == Domain.REAL_SITES
        ? 1
        : 1 / (1 + stiffness) + now.noise() * now.noise();
  }

  /** The time of a solver's node, for u evenly spaced in [0, 1]. */
  double node(double u) {
    // The zero mode, with its large variance, takes shape within a short time of the prior.
    return noise == Noise.COSINE ? u + 0.3 * u * (1 - u) : u;
  }
}
