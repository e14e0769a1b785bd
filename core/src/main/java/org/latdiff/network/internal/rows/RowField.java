package org.latdiff.network.internal.rows;

/** A vector field and its divergence, which some sweeps work out in one pass. */
public interface RowField {
  /** The input. It has a gradient only if the parameters keep theirs by lane. */
  Sweep.Store points();

  /** The output. */
  Sweep.Store velocities();

  /** The terms of the divergence, one in each row. */
  Sweep.Store divergences();

  /** Runs at a value from 0, the prior, to 1, the theory. */
  void forward(double progress);

  /** Adds to the parameters' gradient, given those of the velocities and the divergences. */
  void backward();

  /** The floating-point operations of one pass, for one lane. */
  long operations();
}
