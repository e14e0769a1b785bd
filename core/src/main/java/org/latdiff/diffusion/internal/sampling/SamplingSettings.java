package org.latdiff.diffusion.internal.sampling;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.latdiff.diffusion.internal.Integrator;
import org.latdiff.diffusion.internal.Trace;
import org.latdiff.internal.network.score.Architecture;
import org.latdiff.internal.network.score.LocalArchitecture;
import org.latdiff.internal.util.Require;

/**
 * What the user fixed about sampling. Whatever is null takes its default.
 *
 * @param steps by default the fewest with a small error, or the paper's where that cannot be judged
 * @param probes of a Hutchinson trace
 * @param sigmaTilde the reverse SDE's noise σ̃, in units of the forward process's
 */
public record SamplingSettings(
    @Nullable Integrator solver,
    @Nullable Integer steps,
    @Nullable Trace trace,
    @Nullable Integer probes,
    @Nullable Double sigmaTilde) {

  /** The exact trace, with the solver and its steps left open. */
  public static final SamplingSettings USUAL = new SamplingSettings(null, null, null, null, null);

  private static final int PAPER_EVALUATIONS = 500;

  /** Refuses values out of range, and fills in the defaults that do not depend on the model. */
  public SamplingSettings {
    boolean stochastic = solver == Integrator.EULER_MARUYAMA;
    Require.absentUnless(
        !stochastic, trace, "trace", "`solver` rk4 or euler (the SDE has no log q)");
    Require.absentUnless(stochastic, sigmaTilde, "sigma-tilde", "`solver` euler-maruyama");
    Require.absentUnless(trace == Trace.HUTCHINSON, probes, "probes", "`trace` hutchinson");
    if (stochastic) {
      sigmaTilde = Require.notNegative("sigma-tilde", Objects.requireNonNullElse(sigmaTilde, 1.0));
    } else {
      trace = Objects.requireNonNullElse(trace, Trace.EXACT);
    }
    if (trace == Trace.HUTCHINSON) {
      probes = Require.inRange("probes", Objects.requireNonNullElse(probes, 10), 1, 10_000);
      // Probes at every stage average their noise better than at Gauss's nodes alone.
      solver = Objects.requireNonNullElse(solver, Integrator.RK4);
    }
    if (steps != null) {
      // Gauss's rule needs a node between two steps, and finding its nodes is slow beyond some
      // hundreds.
      boolean gauss = solver == null || solver == Integrator.RK4_GAUSS;
      Require.inRange("steps", steps, gauss ? 2 : 1, gauss ? 500 : 1_000_000);
    } else if (solver != null && trace != Trace.EXACT) {
      steps = PAPER_EVALUATIONS / solver.solver().stages();
    }
  }

  /** These settings with a fixed number of steps. */
  public SamplingSettings withSteps(int count) {
    return new SamplingSettings(solver, count, trace, probes, sigmaTilde);
  }

  /** Gauss's rule saves divergences and needs more steps, which pays unless they are cheap. */
  Integrator solverFor(Architecture architecture) {
    boolean cheap = architecture instanceof LocalArchitecture local && local.depth() == 0;
    return Objects.requireNonNullElse(solver, cheap ? Integrator.RK4 : Integrator.RK4_GAUSS);
  }
}
