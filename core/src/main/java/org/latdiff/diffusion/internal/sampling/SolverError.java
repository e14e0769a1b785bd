package org.latdiff.diffusion.internal.sampling;

import org.latdiff.NumericalException;

/**
 * The error that the ODE solver leaves in log w, from solving some draws again with half the step.
 *
 * @param steps the number of steps that it refers to
 * @param bias its weighted mean, which shifts log Z
 * @param spread its standard deviation, which can shift observables
 */
public record SolverError(int steps, double bias, double spread) {
  static NumericalException diverged(String what, int steps) {
    return new NumericalException(
        what
            + " turned NaN or infinite with "
            + steps
            + " steps; raise `steps`, or train the model again");
  }
}
