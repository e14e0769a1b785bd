package org.latdiff.diffusion.internal;

import org.latdiff.internal.network.score.Domain;
import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Sums;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;

/**
 * The variables x in which a theory's fields diffuse. All that depends on what a field is lives
 * here, so losses and solvers see only vectors of numbers.
 */
public interface Coordinates {
  /** The length of x. */
  int size();

  /** The point x of a field, and the force −∂S/∂x there. */
  void encode(double[] field, double[] x, double[] force);

  /** Standard noise, in the directions along which x can move. */
  default void drawNoise(Rng random, double[] noise) {
    random.gaussians(noise);
  }

  /**
   * Writes the score of the noise that was added, or anything with the same mean at the diffused
   * point, and returns its mean square.
   */
  default double scoreOfNoise(double sigma, double[] noise, double[] score) {
    Sums.scale(-1 / sigma, noise, score);
    return 1 / (sigma * sigma);
  }

  /** A draw from the prior, whose width is given where the line does not wrap. */
  Start drawPrior(Rng random, double width);

  /** The field that a trajectory from {@code start} has reached at x. */
  double[] decode(Start start, double[] x);

  /**
   * Where a trajectory begins.
   *
   * @param logDensity with respect to the measure of the fields, not of x
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Start(double[] field, double[] x, double logDensity) {}

  /** The coordinates of a domain; a real field is measured in units of {@code spread}. */
  static Coordinates of(Domain domain, Theory theory, double spread) {
    return switch (domain) {
      case REAL_SITES -> new ScaledValues(theory, spread);
      case ANGLES, RELATIVE_ANGLES, LINKS -> new FreeAngles(theory);
      case PLAQUETTES -> new PlaquetteAngles((U1) theory);
    };
  }
}
