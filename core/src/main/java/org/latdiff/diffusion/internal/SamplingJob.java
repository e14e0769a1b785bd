package org.latdiff.diffusion.internal;

import static org.latdiff.internal.kernel.Kernel.LANES;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.NumericalException;
import org.latdiff.Progress;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.SolverError;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Sums;
import org.latdiff.internal.util.Text;
import org.latdiff.internal.util.Workers;
import org.latdiff.score.internal.Architecture;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Fields;

/** Draws from a model. Lanes never mix, so a draw depends on its index and not on its batch. */
public final class SamplingJob implements EnsembleJob {
  private static final String CHECK = "checking the solver";

  private final TrainedModel model;
  private final Theory theory;
  private final Solver solver;
  private final SolverError error;
  private final int size;
  private final long seed;

  private SamplingJob(
      TrainedModel model, Theory theory, Solver solver, SolverError error, int size, long seed) {
    this.model = model;
    this.theory = theory;
    this.solver = solver;
    this.error = error;
    this.size = size;
    this.seed = seed;
  }

  /** Refuses a request that {@link #plan} would refuse without running anything. */
  public static void check(Architecture architecture, Theory theory, int size, int threads) {
    Require.positive("n", size);
    architecture.checkFits(theory.lattice(), false, threads);
  }

  /** Measures the solver's error, settles the steps, and returns the job. */
  public static SamplingJob plan(
      TrainedModel model,
      Theory theory,
      SamplingSettings settings,
      int size,
      long seed,
      int threads,
      Progress progress) {
    check(model.architecture(), theory, size, threads);
    try (Workers team = new Workers(threads)) {
      progress.advance(CHECK, 0, 1);
      SolverCheck check =
          new SolverCheck(theory, settings.solver(), team, () -> flow(model, theory));
      Integer steps = settings.steps();
      SolverError error = steps != null ? check.at(steps) : check.fewestSufficientSteps();
      progress.advance(CHECK, 1, 1);
      if (!Double.isFinite(error.bias())) {
        throw diverged("the flow", error.steps());
      }
      return new SamplingJob(model, theory, settings.solver(), error, size, seed);
    }
  }

  private static ProbabilityFlow flow(TrainedModel model, Theory theory) {
    return new ProbabilityFlow(theory, model.process(), model.network(theory.lattice()));
  }

  private static NumericalException diverged(String what, int steps) {
    return new NumericalException(
        what
            + " turned NaN or infinite with "
            + steps
            + " steps; raise --steps, or train the model again");
  }

  @Override
  public Worker worker() {
    ProbabilityFlow flow = flow(model, theory);
    return (part, sink) -> {
      for (int first = start(part); first < start(part + 1); first += flow.batch()) {
        long base = first;
        List<ProbabilityFlow.Draw> draws =
            flow.draw(i -> Rng.of(seed, "draw", base + i), solver, error.steps());
        for (int i = 0; i < Math.min(draws.size(), size - first); i++) {
          ProbabilityFlow.Draw draw = draws.get(i);
          if (!Double.isFinite(draw.logQ() + Sums.total(Fields.widened(draw.field())))) {
            throw diverged("draw " + (first + i), error.steps());
          }
          sink.put(first + i, draw.field(), draw.logQ());
        }
      }
    };
  }

  @Override
  public Provenance provenance() {
    Map<String, Object> details = new LinkedHashMap<>();
    details.put("solver", Text.word(solver));
    details.put("steps", error.steps());
    details.put("trace", "exact");
    details.put("model_lattice", model.theory().lattice().toString());
    return new Provenance(
        Provenance.Method.FLOW, seed, List.of(), Optional.of(error), details, List.of());
  }

  @Override
  public String task() {
    return "sampling";
  }

  @Override
  public Theory theory() {
    return theory;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int parts() {
    return (size - 1) / LANES + 1;
  }

  @Override
  public int start(int part) {
    return (int) Math.min(size, (long) part * LANES);
  }
}
