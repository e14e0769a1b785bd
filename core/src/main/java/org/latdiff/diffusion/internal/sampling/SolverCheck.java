package org.latdiff.diffusion.internal.sampling;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Sums;
import org.latdiff.internal.util.Workers;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;

/**
 * Measures the solver's error in log w by solving the same draws again with half the step.
 *
 * <p>The integrated divergence is the density of the continuous flow, not of the steps taken, so
 * this is an error that reweighting cannot remove. The draws have a seed of their own: what they
 * decide depends on the model and the lattice alone.
 */
final class SolverCheck {
  private static final String PURPOSE = "solver check";
  private static final int DRAWS = 32;
  private static final int FEWEST_STEPS = 8;
  private static final int MOST_EVALUATIONS = 1024;

  /** The error allowed, as a share of the spread of log w: that of log Z from 16000 draws. */
  private static final double TOLERANCE = 0.008;

  /** The spread of log w counts as lying in this range, so that neither extreme sets the steps. */
  private static final double LEAST_SPREAD = 0.02;

  private static final double MOST_SPREAD = 1;

  private final TrainedModel model;
  private final Theory theory;
  private final Solver integrator;
  private final RungeKutta solver;
  private final boolean hutchinson;
  private final Workers team;
  private final IntFunction<ReverseProcess> processes;
  private final Map<Integer, double[]> logWeightsBySteps = new HashMap<>();

  SolverCheck(TrainedModel model, Theory theory, Settings settings, Workers team) {
    this.model = model;
    this.theory = theory;
    this.integrator = SamplingJob.solverFor(model.architecture(), settings);
    this.solver = RungeKutta.of(integrator);
    this.hutchinson = settings.has(SamplingSettings.PROBES);
    this.team = team;
    this.processes = team.perMember(() -> ReverseProcess.of(model, theory));
  }

  /** The error at the first of 8, 12, 16, 24, 32, … steps where it is small, or at the last. */
  SolverError fewestSufficientSteps() {
    int steps = FEWEST_STEPS;
    while (!isSmall(steps) && steps * solver.stages() < MOST_EVALUATIONS) {
      steps += Integer.highestOneBit(steps) / 2;
    }
    return at(steps);
  }

  private boolean isSmall(int steps) {
    SolverError error = at(steps);
    double spread =
        Math.max(LEAST_SPREAD, Math.min(MOST_SPREAD, Sums.spread(logWeights(2 * steps))));
    // Scatter biases an observable only as far as the two are correlated, so it may be larger.
    return Math.abs(error.bias()) <= TOLERANCE * spread && error.spread() <= 3 * TOLERANCE * spread;
  }

  /** Richardson's estimate of the error at this many steps. */
  SolverError at(int steps) {
    double[] errors = logWeights(steps).clone();
    Sums.addScaled(-1, logWeights(2 * steps), errors);
    Sums.scale(1 / (1 - StrictMath.pow(2, -solver.order())), errors, errors);
    return new SolverError(steps, Sums.mean(errors), Sums.spread(errors));
  }

  /** The standard deviation that Hutchinson's estimate adds to log w, from two sets of probes. */
  double traceNoise(int steps, int probes) {
    double[] difference = solve(steps, "first probes", true);
    Sums.addScaled(-1, solve(steps, "second probes", true), difference);
    return Math.sqrt(Sums.dot(difference, difference) / (2.0 * DRAWS * probes));
  }

  /** One probe that never changes makes the estimate smooth in time, so that its noise cancels. */
  private double[] logWeights(int steps) {
    return logWeightsBySteps.computeIfAbsent(steps, unused -> solve(steps, "fixed probe", false));
  }

  private double[] solve(int steps, String probePurpose, boolean freshProbes) {
    double[] logWeights = new double[DRAWS];
    int batch = processes.apply(0).batch();
    team.forEach(
        DRAWS / batch,
        (member, part) -> {
          int first = part * batch;
          IntFunction<Rng> rewound = i -> Rng.of(0, probePurpose, (long) first + i);
          List<Rng> running = IntStream.range(0, batch).mapToObj(rewound).toList();
          ReverseProcess process = processes.apply(member);
          List<ReverseProcess.Draw> draws =
              process
                  .start(0, PURPOSE, first)
                  .flow(
                      solver,
                      TimeGrid.of(model.process(), integrator, steps),
                      process.divergence(hutchinson ? 1 : 0),
                      freshProbes ? running::get : rewound)
                  .draws();
          for (int i = 0; i < batch; i++) {
            logWeights[first + i] =
                -theory.action(Sums.widened(draws.get(i).field())) - draws.get(i).logQ();
          }
        });
    return logWeights;
  }
}
