package org.latdiff.theory;

/** A family of transformations that can leave an action unchanged. */
public enum Symmetry {
  /** Every value changes sign: Z2 for a scalar, charge conjugation for links. */
  SIGN_FLIP,

  /** Shifts by whole sites. */
  TRANSLATION,

  /** The mirror image along any axis. */
  REFLECTION,

  /** The exchange of two axes of equal extent. With reflections, this gives the rotations. */
  AXIS_EXCHANGE,

  /** The same angle is added at every site, or the same matrix of O(N) turns every vector. */
  GLOBAL_ROTATION,
  /** θ_μ(x) → θ_μ(x) + ω(x) − ω(x + μ̂). */
  GAUGE
}
