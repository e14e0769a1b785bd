package org.latdiff.diffusion.internal.training;

import org.latdiff.theory.internal.Example;
import org.latdiff.util.internal.Rng;

/** A loss on one block of fields. An instance is one thread's workspace, with its own network. */
interface BlockLoss {
  /** The mean loss of one coordinate; its gradient joins that of the parameters. */
  double evaluate(Example[] fields, double[] times, Rng random);

  /** The same for any term at zero noise, on the latest fields and times a factor. */
  default double forceTerm(double factor) {
    return 0;
  }
}
