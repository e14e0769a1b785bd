package org.latdiff.diffusion.internal;

/** The ways to run the reverse process. */
public enum Integrator {
  /** The probability-flow ODE by {@link Solver#RK4}. */
  RK4,

  /** The probability-flow ODE by {@link Solver#EULER}. */
  EULER,

  /** The reverse SDE, which has no log q. */
  EULER_MARUYAMA;

  /** The solver of the deterministic part. */
  public Solver solver() {
    return this == RK4 ? Solver.RK4 : Solver.EULER;
  }
}
