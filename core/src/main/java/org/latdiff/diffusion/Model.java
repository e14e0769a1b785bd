package org.latdiff.diffusion;

import java.util.List;
import java.util.Map;
import org.latdiff.BadInputException;
import org.latdiff.theory.Theory;

/** A trained diffusion model. latdiff makes these; do not implement the interface. */
public interface Model {
  /** The theory that it was trained on, with that lattice; for a range, that at one inner point. */
  Theory theory();

  /** The number of trained weights. */
  int parameterCount();

  /** The lowest and the highest value of each coupling that varies; empty for an ordinary model. */
  default Map<String, List<Double>> range() {
    return Map.of();
  }

  /**
   * The ordinary model that it is at the couplings and on the lattice of a theory.
   *
   * @throws org.latdiff.BadInputException if it does not cover that theory
   */
  default Model at(Theory theory) {
    throw new BadInputException("latdiff did not make this model; train or read one");
  }
}
