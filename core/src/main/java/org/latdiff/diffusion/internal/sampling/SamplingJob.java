package org.latdiff.diffusion.internal.sampling;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.Divergence;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.SamplingSettings.Trace;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Workers;

/** Draws from a model. Lanes never mix, so a draw depends on its index and not on its batch. */
public final class SamplingJob extends EnsembleJob {
  /** The settings of the reverse process. */
  public static final List<Setting<?>> OF_SOLVER =
      List.of(
          SamplingSettings.SOLVER,
          SamplingSettings.STEPS,
          SamplingSettings.TRACE,
          SamplingSettings.PROBES,
          SamplingSettings.SIGMA_TILDE);

  public static final String PURPOSE = "draw";

  private static final int PAPER_EVALUATIONS = 500;
  private static final String CHECK = "checking the solver";

  private final TrainedModel model;
  private final SamplingPlan plan;

  /** The job that an earlier {@link #plan} settled. */
  public SamplingJob(TrainedModel model, Theory theory, int size, Provenance provenance) {
    super("sampling", theory, size, provenance);
    this.model = model.ordinary(theory);
    this.plan = (SamplingPlan) provenance.plan();
  }

  /** Fills in the defaults that do not depend on the model, or refuses settings that clash. */
  public static Settings complete(Settings given) {
    Defaults all = new Defaults(given);
    boolean stochastic = given.find(SamplingSettings.SOLVER).orElse(null) == Solver.EULER_MARUYAMA;
    boolean hutchinson = given.find(SamplingSettings.TRACE).orElse(null) == Trace.HUTCHINSON;
    all.fillIf(
        !stochastic,
        SamplingSettings.TRACE,
        Trace.EXACT,
        "`solver` rk4 or euler (the SDE has no log q)");
    all.fillIf(stochastic, SamplingSettings.SIGMA_TILDE, 1.0, "`solver` euler-maruyama");
    all.fillIf(hutchinson, SamplingSettings.PROBES, 10, "`trace` hutchinson");
    if (stochastic || hutchinson) {
      // Probes at every stage average their noise better than at Gauss's nodes alone.
      all.fill(
          SamplingSettings.STEPS,
          PAPER_EVALUATIONS
              / RungeKutta.of(all.fill(SamplingSettings.SOLVER, Solver.RK4)).stages());
    }
    if (all.settings().find(SamplingSettings.SOLVER).orElse(Solver.RK4_GAUSS) == Solver.RK4_GAUSS) {
      // Gauss's rule needs a node between two steps, and finding some hundreds of nodes is slow.
      given
          .find(SamplingSettings.STEPS)
          .ifPresent(steps -> Require.inRange("steps", steps, 2, 500));
    }
    return all.settings();
  }

  /** The theory that some settings ask a model for, or a refusal if it cannot draw that. */
  public static Theory target(
      Architecture architecture, Theory trained, Settings settings, int threads) {
    Theory theory =
        settings
            .find(SamplingSettings.LATTICE)
            .map(lattice -> TrainedModel.move(trained, lattice))
            .orElse(trained);
    architecture.checkDraws(trained.lattice(), theory.lattice(), threads);
    return theory;
  }

  /** The same at the couplings that they ask for, which a model for a range needs. */
  public static Theory target(TrainedModel model, Settings settings, int threads) {
    Theory there = model.theoryAt(settings.find(SamplingSettings.AT).orElse(Map.of()));
    return target(model.architecture(), there, settings, threads);
  }

  /** Refuses complete settings by which a model with this noise cannot draw. */
  public static void check(Noise noise, Settings settings) {
    if (noise == Noise.HEAT_KERNEL
        && settings.find(SamplingSettings.TRACE).orElse(null) != Trace.EXACT) {
      throw new BadInputException(
          "a model under heat-kernel noise has the flow and its exact trace alone; leave out"
              + " `solver` and `trace`");
    }
  }

  /** Measures the solver's error, settles the steps, and returns the job. */
  public static SamplingJob plan(
      TrainedModel model,
      Theory theory,
      Settings asked,
      int size,
      long seed,
      int threads,
      Progress progress) {
    Require.positive("n", size);
    model.architecture().checkDraws(model.theory().lattice(), theory.lattice(), threads);
    TrainedModel own = model.span().isPoint() ? model : model.at(theory);
    return new SamplingJob(
        own, theory, size, settle(own, theory, complete(asked), seed, threads, progress));
  }

  private static Provenance settle(
      TrainedModel model,
      Theory theory,
      Settings settings,
      long seed,
      int threads,
      Progress progress) {
    check(model.process().noise(), settings);
    Solver solver = SamplingPlan.solverFor(model.architecture(), settings);
    int perStep = RungeKutta.of(solver).stages() * model.architecture().passes();
    String lattice = model.theory().lattice().toString();
    List<Warning> doubts = new ArrayList<>(model.doubts());
    if (solver == Solver.EULER_MARUYAMA) {
      int steps = settings.get(SamplingSettings.STEPS);
      return new Provenance(
          new SamplingPlan.Sde(
              steps, settings.get(SamplingSettings.SIGMA_TILDE), steps * perStep, lattice),
          seed,
          List.of(),
          doubts);
    }
    try (Workers team = new Workers(threads)) {
      progress.advance(CHECK, 0, 1);
      SolverCheck check = new SolverCheck(model, theory, settings, team);
      SolverError error = check.error(settings);
      if (!Double.isFinite(error.bias())) {
        throw SolverError.diverged("the flow", error.steps());
      }
      Optional<SamplingPlan.Probes> probes =
          settings
              .find(SamplingSettings.PROBES)
              .map(count -> new SamplingPlan.Probes(count, check.traceNoise(error.steps(), count)));
      if (probes.isEmpty()) {
        SymmetryImages.doubt(model, theory, settings, check, error.steps(), team)
            .ifPresent(doubts::add);
      }
      progress.advance(CHECK, 1, 1);
      return new Provenance(
          new SamplingPlan.Flow(
              solver, error, probes, error.steps() * perStep, lattice, probes.isEmpty()),
          seed,
          List.of(),
          doubts);
    }
  }

  @Override
  public Worker worker() {
    ReverseProcess process = ReverseProcess.of(model, theory());
    UnaryOperator<ReverseProcess.Batch> journey = journey(process);
    return (part, from, previous, sink) -> {
      int end = start(part + 1);
      for (int first = from; first < end; first += Math.min(process.batch(), end - first)) {
        List<ReverseProcess.Draw> draws =
            journey.apply(process.start(provenance().seed(), PURPOSE, first)).draws();
        for (int i = 0; i < Math.min(draws.size(), end - first); i++) {
          ReverseProcess.Draw draw = draws.get(i);
          if (!Double.isFinite(
              Sums.total(Sums.widened(draw.field())) + (plan.isWeighted() ? draw.logQ() : 0))) {
            throw SolverError.diverged("draw " + (first + i), plan.steps());
          }
          sink.put(first + i, draw.field(), draw.logQ());
        }
      }
    };
  }

  private UnaryOperator<ReverseProcess.Batch> journey(ReverseProcess process) {
    TimeGrid grid = TimeGrid.of(model.process(), plan.solver(), plan.steps());
    if (plan instanceof SamplingPlan.Flow flow) {
      Divergence divergence =
          process.divergence(flow.probes().map(SamplingPlan.Probes::count).orElse(0));
      return batch -> batch.flow(RungeKutta.of(plan.solver()), grid, divergence);
    }
    return batch -> batch.diffuse(grid.times(), ((SamplingPlan.Sde) plan).sigmaTilde());
  }

  @Override
  public int parts() {
    return (size() - 1) / LANES + 1;
  }

  @Override
  public int start(int part) {
    return (int) Math.min(size(), (long) part * LANES);
  }
}
