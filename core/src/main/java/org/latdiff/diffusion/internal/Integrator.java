package org.latdiff.diffusion.internal;

import org.latdiff.diffusion.internal.flow.RungeKutta;

/** The ways to run the reverse process. */
public enum Integrator {
  /** RK4 for the field, and Gauss's quadrature for log q: see {@link TimeGrid#gauss}. */
  RK4_GAUSS,
  /** The probability-flow ODE by {@link RungeKutta#RK4}. */
  RK4,

  /** The probability-flow ODE by {@link RungeKutta#EULER}. */
  EULER,

  /** The reverse SDE, which has no log q. */
  EULER_MARUYAMA;

  /** The solver of the deterministic part. */
  public RungeKutta solver() {
    return this == RK4 || this == RK4_GAUSS ? RungeKutta.RK4 : RungeKutta.EULER;
  }
}
