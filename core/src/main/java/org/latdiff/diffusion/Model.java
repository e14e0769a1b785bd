package org.latdiff.diffusion;

import org.latdiff.theory.Theory;

/** A trained diffusion model. latdiff makes these; do not implement the interface. */
public interface Model {
  /** The theory that it was trained on, with that lattice. */
  Theory theory();

  /** The number of trained weights. */
  int parameterCount();
}
