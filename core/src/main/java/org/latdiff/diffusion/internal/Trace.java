package org.latdiff.diffusion.internal;

/** The ways to compute the divergence of a network. */
public enum Trace {
  /** Exact to rounding. */
  EXACT
}
