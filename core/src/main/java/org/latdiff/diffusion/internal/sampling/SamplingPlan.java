package org.latdiff.diffusion.internal.sampling;

import java.util.Optional;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.Settings;
import org.latdiff.util.internal.Text;

/** How a model's draws are made. */
public sealed interface SamplingPlan extends Provenance.Plan {
  /** Gauss's rule saves divergences and needs more steps, which pays unless they are cheap. */
  static Solver solverFor(Architecture architecture, Settings settings) {
    boolean cheap = architecture.hasCheapDivergence();
    return settings.find(SamplingSettings.SOLVER).orElse(cheap ? Solver.RK4 : Solver.RK4_GAUSS);
  }

  /** How the reverse process is run. */
  Solver solver();

  /** The solver's steps. */
  int steps();

  /** The network's evaluations for one draw. */
  int evaluations();

  /** In a few words. */
  default String describe() {
    return steps() + " steps of " + Text.word(solver());
  }

  /**
   * Along the probability-flow ODE, with log q.
   *
   * @param probes of Hutchinson's trace; none for the exact one
   * @param modelLattice the lattice that the model was trained on
   * @param symmetriesTested whether the model was tested on the images of its draws under any
   *     symmetry that it lacks
   */
  record Flow(
      Solver solver,
      SolverError error,
      Optional<Probes> probes,
      int evaluations,
      String modelLattice,
      boolean symmetriesTested)
      implements SamplingPlan {
    @Override
    public int steps() {
      return error.steps();
    }

    @Override
    public String label() {
      return "model";
    }

    @Override
    public boolean isWeighted() {
      return true;
    }
  }

  /** Hutchinson's probes, and the standard deviation that they add to log w. */
  record Probes(int count, double noise) {}

  /** Along the reverse SDE, whose draws nothing can correct. */
  record Sde(int steps, double sigmaTilde, int evaluations, String modelLattice)
      implements SamplingPlan {
    @Override
    public Solver solver() {
      return Solver.EULER_MARUYAMA;
    }

    @Override
    public String label() {
      return "SDE, uncorrected";
    }
  }
}
