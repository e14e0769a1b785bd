package org.latdiff.settings;

import java.util.List;
import java.util.Map;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Require;

/** The settings of drawing from a model. */
public final class SamplingSettings {
  /** The number of fields to draw. */
  public static final Setting<Integer> N =
      Setting.count("n", "Fields to draw (default: 4096).").usually(4096);

  /** Another lattice, with as many axes as the model's. */
  public static final Setting<Lattice> LATTICE =
      Setting.of(
          "lattice", Lattice.class, Lattice::parse, "Lattice to sample (default: the model's).");

  /** Where in a model's range to draw. A run takes that from its theory, so this is not in ALL. */
  public static final Setting<Map<String, Double>> AT =
      Setting.of(
          "at",
          Map.class,
          AnalysisSettings::couplings,
          "For a model of a range: a coupling in it, such as kappa=0.6; may be repeated.");

  /** How to run the reverse process. */
  public static final Setting<Solver> SOLVER =
      Setting.choice(
          "solver",
          Solver.class,
          "rk4-gauss or rk4 (default: by network), euler, or euler-maruyama.");

  /** The solver's steps. */
  public static final Setting<Integer> STEPS =
      Setting.whole(
          "steps", 1, 1_000_000, "Solver steps (default: the fewest with a small error).");

  /** How to compute the divergence. */
  public static final Setting<Trace> TRACE =
      Setting.choice(
          "trace", Trace.class, "ODE: exact (default), or hutchinson, which is approximate.");

  /** The probes of Hutchinson's trace. */
  public static final Setting<Integer> PROBES =
      Setting.whole("probes", 1, 10_000, "hutchinson: Rademacher probes (default: 10).");

  /** The reverse SDE's noise σ̃, in units of the forward process's. */
  public static final Setting<Double> SIGMA_TILDE =
      Setting.real("sigma-tilde", "SDE: its noise over the forward noise (default: 1).")
          .checked(Require::notNegative);

  /** All of the above but {@link #AT}. */
  public static final List<Setting<?>> ALL =
      List.of(N, LATTICE, SOLVER, STEPS, TRACE, PROBES, SIGMA_TILDE);

  private SamplingSettings() {}

  /** The ways to run the reverse process. */
  public enum Solver {
    /** The ODE by RK4, with Gauss's quadrature for log q. */
    RK4_GAUSS,
    /** The ODE by the classic Runge–Kutta method. */
    RK4,
    /** The ODE by Euler's method. */
    EULER,
    /** The reverse SDE, which has no log q. */
    EULER_MARUYAMA
  }

  /** The ways to compute the divergence of a network. */
  public enum Trace {
    /** Exact to rounding. */
    EXACT,
    /** Unbiased in log q, and so biased in the weights. */
    HUTCHINSON
  }
}
