package org.latdiff.score.internal;

/** The coordinates in which a network's input and output are written. */
public enum Domain {
  /** A real number at each site. */
  REAL_SITES,

  /** Link angles in two dimensions. */
  LINKS,

  /** Plaquette angles in two dimensions, whose sum cannot change. */
  PLAQUETTES
}
