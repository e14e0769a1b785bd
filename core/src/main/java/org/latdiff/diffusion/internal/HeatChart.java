package org.latdiff.diffusion.internal;

import org.latdiff.util.internal.Rng;

/**
 * Values on a group or a sphere, as points of the flat space round it. Each takes a Brownian walk,
 * which ends exactly at the uniform measure.
 */
public interface HeatChart extends Chart {
  /** The signal z at a time, which falls from 1 at the theory to 0 at the prior. */
  double signal(double t);

  /** The heat kernel at a time, for a force of this mean square. */
  NoiseLevel at(double t, double stiffness);

  /** The square error of the score that the loss takes as its unit, at a signal. */
  double errorScale(double z);

  /**
   * The forward process x → R x for a time τ, which carries a force along in the same way. The
   * samples share the walks R, each in other places.
   */
  void diffuse(double tau, Rng random, double[][] points, double[][] forces);
}
