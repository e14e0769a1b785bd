package org.latdiff.diffusion.internal;

/** The ways to compute the divergence of a network. */
public enum Trace {
  /** Exact to rounding: by the light cone where there is one, and else column by column. */
  EXACT,

  /** Unbiased in log q, and so biased in the weights. */
  HUTCHINSON
}
