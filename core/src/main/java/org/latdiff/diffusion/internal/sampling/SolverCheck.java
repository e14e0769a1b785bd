package org.latdiff.diffusion.internal.sampling;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Workers;

/**
 * Trial draws, which settle the solver's steps and measure its error. They have a seed of their
 * own, so what they decide depends on the model and the lattice alone.
 */
final class SolverCheck {
  private static final String PURPOSE = "solver check";
  static final int DRAWS = 32;

  /**
   * Uneven weights call for more draws, until they are worth half the first ones or are this many.
   */
  private static final int MOST_DRAWS = 128;

  /** That of log w in a good model. Measuring warns if the true one asks for more steps. */
  private static final double LIKELY_SPREAD = 0.1;

  private final TrainedModel model;
  private final Map<List<Integer>, double[]> ownWeights = new HashMap<>();
  private final Theory theory;
  private final boolean hasAction;
  private final Solver integrator;
  private final RungeKutta solver;
  private final boolean hutchinson;
  private final Workers team;
  private final IntFunction<ReverseProcess> processes;
  private final Map<List<Object>, List<ReverseProcess.Draw>> solved = new ConcurrentHashMap<>();

  SolverCheck(TrainedModel model, Theory theory, Settings settings, Workers team) {
    this.model = model;
    this.theory = theory;
    this.hasAction = Description.of(theory).hasAction();
    this.integrator = SamplingPlan.solverFor(model.architecture(), settings);
    this.solver = RungeKutta.of(integrator);
    this.hutchinson = settings.has(SamplingSettings.PROBES);
    this.team = team;
    this.processes = team.perMember(() -> ReverseProcess.of(model, theory));
  }

  /** The error at the steps of the settings, or else at the fewest that make it small. */
  SolverError error(Settings settings) {
    int steps =
        settings.find(SamplingSettings.STEPS).orElseGet(() -> on(DRAWS).fewestSufficientSteps());
    int draws = DRAWS;
    while (draws < MOST_DRAWS && on(draws).effectiveCount(steps) < DRAWS / 2.0) {
      draws *= 2;
    }
    return on(draws).at(steps);
  }

  private Richardson on(int draws) {
    return hasAction
        ? new Richardson(solver, Richardson.LEAST_SPREAD, steps -> logWeights(draws(draws, steps)))
        : new Richardson(solver, LIKELY_SPREAD, steps -> againstItself(draws, steps));
  }

  /**
   * Without an action, the model's own density stands for the theory's, as finer steps give it from
   * the other end.
   */
  private double[] againstItself(int count, int steps) {
    return ownWeights.computeIfAbsent(
        List.of(count, steps),
        unused -> {
          List<ReverseProcess.Draw> draws = draws(count, steps);
          double[] logs =
              new Density(model, theory, Settings.NONE, team)
                  .logQ(
                      count,
                      i -> Sums.widened(draws.get(i).field()),
                      Math.min(500, 2 * steps),
                      Progress.SILENT);
          Arrays.setAll(logs, i -> logs[i] - draws.get(i).logQ());
          return logs;
        });
  }

  /** The spread of log w, or a generous guess if there is no action. */
  double spread(List<ReverseProcess.Draw> draws) {
    return hasAction ? Sums.spread(logWeights(draws)) : 1;
  }

  /** One probe that never changes makes the estimate smooth in time, so that its noise cancels. */
  List<ReverseProcess.Draw> draws(int count, int steps) {
    return solve(count, steps, "fixed probe", false);
  }

  private double[] logWeights(List<ReverseProcess.Draw> draws) {
    return draws.stream()
        .mapToDouble(draw -> hasAction ? draw.logWeight(theory) : -draw.logQ())
        .toArray();
  }

  /** The standard deviation that Hutchinson's estimate adds to log w, from two sets of probes. */
  double traceNoise(int steps, int probes) {
    double[] difference = logWeights(solve(DRAWS, steps, "first probes", true));
    Sums.addScaled(-1, logWeights(solve(DRAWS, steps, "second probes", true)), difference);
    return Math.sqrt(Sums.dot(difference, difference) / (2.0 * DRAWS * probes));
  }

  private List<ReverseProcess.Draw> solve(
      int count, int steps, String probePurpose, boolean freshProbes) {
    int batch = processes.apply(0).batch();
    IntFunction<List<Object>> key = part -> List.of(part, steps, probePurpose);
    team.forEach(
        count / batch,
        (member, part) -> {
          if (solved.containsKey(key.apply(part))) {
            return;
          }
          int first = part * batch;
          IntFunction<Rng> rewound = i -> Rng.of(0, probePurpose, (long) first + i);
          List<Rng> running = IntStream.range(0, batch).mapToObj(rewound).toList();
          ReverseProcess process = processes.apply(member);
          solved.put(
              key.apply(part),
              process
                  .start(0, PURPOSE, first)
                  .flow(
                      solver,
                      TimeGrid.of(model.process(), integrator, steps),
                      process.divergence(hutchinson ? 1 : 0),
                      freshProbes ? running::get : rewound)
                  .draws());
        });
    return IntStream.range(0, count / batch)
        .mapToObj(key)
        .map(solved::get)
        .flatMap(List::stream)
        .toList();
  }
}
