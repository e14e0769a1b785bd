package org.latdiff.diffusion.internal;

import org.latdiff.internal.util.Rng;

/** What training minimises. An instance is one thread's workspace, with its own network. */
interface Loss {
  /** The number of fields that it takes at once. */
  int batch();

  /** The mean loss of one coordinate over a batch; its gradient joins that of the parameters. */
  double evaluate(double[][] fields, double[] times, Rng random);
}
