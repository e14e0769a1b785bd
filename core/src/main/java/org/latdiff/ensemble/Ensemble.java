package org.latdiff.ensemble;

import org.latdiff.theory.Theory;

/**
 * Numbered fields of one theory: Markov chains laid end to end, or independent draws from a model
 * together with their density. latdiff makes these; do not implement the interface.
 */
public interface Ensemble {
  /** The theory, with its lattice and couplings. */
  Theory theory();

  /** The number of fields. */
  int size();

  /** A copy of one field, laid out as the theory's geometry says. */
  double[] field(int index);

  /** Whether each field comes with {@link #logQ}, and so with the weight exp(−S) / q. */
  boolean isWeighted();

  /**
   * The normalised log density with which a field was drawn.
   *
   * @throws IllegalStateException if the ensemble is not weighted
   */
  double logQ(int index);
}
