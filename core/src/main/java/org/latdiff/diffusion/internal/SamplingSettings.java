package org.latdiff.diffusion.internal;

import org.jspecify.annotations.Nullable;
import java.util.Objects;
import org.latdiff.internal.util.Require;

/**
 * What the user fixed about sampling. Whatever is null takes its default.
 *
 * @param steps by default the fewest with a small error, or the paper's where that cannot be judged
 * @param probes of a Hutchinson trace
 * @param sigmaTilde the reverse SDE's noise σ̃, in units of the forward process's
 */
public record SamplingSettings(
    Integrator solver, @Nullable Integer steps, @Nullable Trace trace, @Nullable Integer probes, @Nullable Double sigmaTilde) {

  /** RK4 and the exact trace, with the steps left open. */
  public static final SamplingSettings USUAL = new SamplingSettings(Integrator.RK4, null, null, null, null);

  private static final int PAPER_EVALUATIONS = 500;

  /** Refuses values out of range, and fills in the defaults that do not depend on the model. */
  public SamplingSettings {
    boolean stochastic = solver == Integrator.EULER_MARUYAMA;
    Require.absentUnless(!stochastic, trace, "trace", "--solver rk4 or euler (the SDE has no log q)");
    Require.absentUnless(stochastic, sigmaTilde, "sigma-tilde", "--solver euler-maruyama");
    Require.absentUnless(trace == Trace.HUTCHINSON, probes, "probes", "--trace hutchinson");
    if (stochastic) {
      sigmaTilde = Require.notNegative("sigma-tilde", Objects.requireNonNullElse(sigmaTilde, 1.0));
    } else {
      trace = Objects.requireNonNullElse(trace, Trace.EXACT);
    }
    if (trace == Trace.HUTCHINSON) {
      probes = Require.inRange("probes", Objects.requireNonNullElse(probes, 10), 1, 10_000);
    }
    if (steps != null) {
      Require.inRange("steps", steps, 1, 1_000_000);
    } else if (trace != Trace.EXACT) {
      steps = PAPER_EVALUATIONS / solver.solver().stages();
    }
  }

  /** These settings with a fixed number of steps. */
  public SamplingSettings withSteps(int count) {
    return new SamplingSettings(solver, count, trace, probes, sigmaTilde);
  }
}
