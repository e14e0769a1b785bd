package org.latdiff.theory.internal;

import java.util.OptionalInt;
import org.latdiff.util.internal.Rng;

/**
 * A theory's own update of a Markov chain, which takes the place of HMC with its force. Each chain
 * has one.
 */
public interface Update {
  /** What tables and files call it. */
  String name();

  /**
   * The steps of one update, if it rejects nothing and so has no step size to tune. Otherwise it is
   * a kind of HMC, and is tuned and set as that is.
   */
  default OptionalInt fixedSteps() {
    return OptionalInt.empty();
  }

  /** The length of a trajectory, unless the settings give their own. */
  default double usualLength() {
    return 1;
  }

  /**
   * Updates the field in place, keeping no state of its own, and returns the probability that the
   * proposal had to pass.
   */
  double apply(double[] field, int steps, double stepSize, Rng random);
}
