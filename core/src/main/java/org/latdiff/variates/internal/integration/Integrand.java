package org.latdiff.variates.internal.integration;

/** Chains at one theory on a line of couplings, which give rows of ∂S/∂u and control variates. */
interface Integrand {
  /**
   * Some more rows, with their processor time.
   *
   * @param rows by step and then by chain; the slope comes first in each
   * @param varying the seconds that the variates took, beyond those of the updates
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Batch(double[][][] rows, double updating, double varying) {}

  /** The number of chains. */
  int chains();

  /** The sites of a field. */
  default int sites() {
    return 1;
  }

  /** The fewest steps of a run. */
  int fewest();

  /** Goes on for a few steps. Without variates, a row may hold only the slope. */
  Batch next(boolean withVariates);
}
