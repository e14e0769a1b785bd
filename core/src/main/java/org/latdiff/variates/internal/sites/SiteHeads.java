package org.latdiff.variates.internal.sites;

import org.latdiff.network.internal.rows.Sweep;

/**
 * Functions f_k of the surroundings of each site of a real field, with their exact derivatives by
 * that site's own value. Some are even under φ → −φ, and the rest odd.
 */
interface SiteHeads {
  /** The rows of a site in the input. */
  int FIELD = 0;

  int FORCE = 1;

  /** How many are even. These come first, and begin with the constant. */
  int even();

  /** How many there are. */
  int count();

  /**
   * For each time slice, the sums over it of each ∂f_k + f_k F, then of each f_k, and then of φ.
   */
  Sweep.Store slices();

  /** Fills the slices from the input. */
  void forward();

  /** Carries the gradient of the slices to any parameters. */
  default void backward() {}

  /** As {@link org.latdiff.variates.internal.Variates#settle}. */
  default void settle(float[] weights) {}
}
