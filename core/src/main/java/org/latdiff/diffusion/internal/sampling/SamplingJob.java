package org.latdiff.diffusion.internal.sampling;

import static org.latdiff.internal.kernel.Kernel.LANES;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.latdiff.NumericalException;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.Divergence;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.SolverError;
import org.latdiff.internal.network.score.Architecture;
import org.latdiff.internal.network.score.LocalArchitecture;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Sums;
import org.latdiff.internal.util.Text;
import org.latdiff.internal.util.Workers;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.SamplingSettings.Trace;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Theory;

/** Draws from a model. Lanes never mix, so a draw depends on its index and not on its batch. */
public final class SamplingJob implements EnsembleJob {
  /** The settings of the reverse process. */
  public static final List<Setting<?>> OF_SOLVER =
      List.of(
          SamplingSettings.SOLVER,
          SamplingSettings.STEPS,
          SamplingSettings.TRACE,
          SamplingSettings.PROBES,
          SamplingSettings.SIGMA_TILDE);

  static final String PURPOSE = "draw";

  private static final int PAPER_EVALUATIONS = 500;
  private static final String CHECK = "checking the solver";

  private final TrainedModel model;
  private final Theory theory;

  private final int steps;
  private final int size;
  private final Provenance provenance;

  /** The job that an earlier {@link #plan} settled. */
  public SamplingJob(TrainedModel model, Theory theory, int size, Provenance provenance) {
    this.model = model;
    this.theory = theory;
    this.steps = (int) provenance.figure("steps");
    this.size = size;
    this.provenance = provenance;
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

  /** Gauss's rule saves divergences and needs more steps, which pays unless they are cheap. */
  static Solver solverFor(Architecture architecture, Settings settings) {
    boolean cheap = architecture instanceof LocalArchitecture local && local.depth() == 0;
    return settings.find(SamplingSettings.SOLVER).orElse(cheap ? Solver.RK4 : Solver.RK4_GAUSS);
  }

  /** Refuses a request that {@link #plan} would refuse without running anything. */
  public static void check(
      Architecture architecture, Theory trained, Theory theory, int size, int threads) {
    Require.positive("n", size);
    architecture.checkRunsOn(trained.lattice(), theory.lattice());
    architecture.checkFits(theory.lattice(), false, threads);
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
    check(model.architecture(), model.theory(), theory, size, threads);
    Settings settings = complete(asked);
    Integer given = settings.find(SamplingSettings.STEPS).orElse(null);
    if (settings.find(SamplingSettings.SOLVER).orElse(null) == Solver.EULER_MARUYAMA) {
      int steps = Objects.requireNonNull(given);
      Map<String, Object> details = details(model, settings, steps);
      Provenance provenance =
          new Provenance(
              Provenance.Method.SDE, seed, List.of(), Optional.empty(), details, List.of());
      return new SamplingJob(model, theory, size, provenance);
    }
    try (Workers team = new Workers(threads)) {
      progress.advance(CHECK, 0, 1);
      SolverCheck check = new SolverCheck(model, theory, settings, team);
      SolverError error = given != null ? check.at(given) : check.fewestSufficientSteps();
      if (!Double.isFinite(error.bias())) {
        throw diverged("the flow", error.steps());
      }
      Map<String, Object> details = details(model, settings, error.steps());
      Integer probes = settings.find(SamplingSettings.PROBES).orElse(null);
      if (probes != null) {
        details.put(Provenance.TRACE_NOISE, check.traceNoise(error.steps(), probes));
      }
      progress.advance(CHECK, 1, 1);
      Provenance provenance =
          new Provenance(
              Provenance.Method.FLOW, seed, List.of(), Optional.of(error), details, List.of());
      return new SamplingJob(model, theory, size, provenance);
    }
  }

  private static Map<String, Object> details(TrainedModel model, Settings settings, int steps) {
    Map<String, Object> details = new LinkedHashMap<>();
    Solver solver = solverFor(model.architecture(), settings);
    details.put("solver", Text.word(solver));
    details.put("steps", steps);
    settings
        .find(SamplingSettings.TRACE)
        .ifPresent(trace -> details.put("trace", Text.word(trace)));
    settings.find(SamplingSettings.PROBES).ifPresent(probes -> details.put("probes", probes));
    settings
        .find(SamplingSettings.SIGMA_TILDE)
        .ifPresent(ratio -> details.put("sigma_tilde", ratio));
    details.put(
        Provenance.EVALUATIONS,
        steps * RungeKutta.of(solver).stages() * model.architecture().passes());
    details.put("model_lattice", model.theory().lattice().toString());
    return details;
  }

  private static NumericalException diverged(String what, int steps) {
    return new NumericalException(
        what
            + " turned NaN or infinite with "
            + steps
            + " steps; raise `steps`, or train the model again");
  }

  @Override
  public Worker worker() {
    ReverseProcess process = ReverseProcess.of(model, theory);
    Solver integrator =
        Text.choice("solver", String.valueOf(provenance.details().get("solver")), Solver.class);
    TimeGrid grid = TimeGrid.of(model.process(), integrator, steps);
    Divergence divergence =
        process.divergence(
            provenance.details().containsKey("probes") ? (int) provenance.figure("probes") : 0);
    boolean weighted = provenance.method().isWeighted();
    return (part, from, previous, sink) -> {
      for (int first = from;
          first < start(part + 1);
          first += Math.min(process.batch(), size - first)) {
        ReverseProcess.Batch batch = process.start(provenance.seed(), PURPOSE, first);
        List<ReverseProcess.Draw> draws =
            (weighted
                    ? batch.flow(RungeKutta.of(integrator), grid, divergence)
                    : batch.diffuse(grid.times(), provenance.figure("sigma_tilde")))
                .draws();
        for (int i = 0; i < Math.min(draws.size(), start(part + 1) - first); i++) {
          ReverseProcess.Draw draw = draws.get(i);
          if (!Double.isFinite(
              Sums.total(Sums.widened(draw.field())) + (weighted ? draw.logQ() : 0))) {
            throw diverged("draw " + (first + i), steps);
          }
          sink.put(first + i, draw.field(), draw.logQ());
        }
      }
    };
  }

  @Override
  public Provenance provenance() {
    return provenance;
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
