package org.latdiff.diffusion.internal;

import org.latdiff.diffusion.internal.flow.Solver;

/** The ways to run the reverse process. */
public enum Integrator {
  /** RK4 for the field, and Gauss's quadrature for log q: see {@link Grid#gauss}. */
  RK4_GAUSS,
  /** The probability-flow ODE by {@link Solver#RK4}. */
  RK4,

  /** The probability-flow ODE by {@link Solver#EULER}. */
  EULER,

  /** The reverse SDE, which has no log q. */
  EULER_MARUYAMA;

  /** The solver of the deterministic part. */
  public Solver solver() {
    return this == RK4 || this == RK4_GAUSS ? Solver.RK4 : Solver.EULER;
  }
}
