package org.latdiff.diffusion.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.latdiff.ensemble.internal.SolverError;
import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Sums;
import org.latdiff.internal.util.Workers;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Fields;

/**
 * Measures the solver's error in log w by solving the same draws again with half the step.
 *
 * <p>The integrated divergence is the density of the continuous flow, not of the steps taken, so
 * this is the one error that reweighting cannot remove. The draws have a seed of their own: what
 * they decide depends on the model and the lattice alone.
 */
final class SolverCheck {
  private static final int DRAWS = 32;
  private static final int FEWEST_STEPS = 8;
  private static final int MOST_EVALUATIONS = 1024;

  /** The error allowed, as a share of the spread of log w: that of log Z from 16000 draws. */
  private static final double TOLERANCE = 0.008;

  /** The spread of log w counts as lying in this range, so that neither extreme sets the steps. */
  private static final double LEAST_SPREAD = 0.02;

  private static final double MOST_SPREAD = 1;

  private final Theory theory;
  private final Solver solver;
  private final Workers team;
  private final IntFunction<ProbabilityFlow> flows;
  private final Map<Integer, double[]> logWeightsBySteps = new HashMap<>();

  SolverCheck(Theory theory, Solver solver, Workers team, Supplier<ProbabilityFlow> flow) {
    this.theory = theory;
    this.solver = solver;
    this.team = team;
    this.flows = team.perMember(flow);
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
    Sums.scale(1 / (1 - Math.pow(2, -solver.order())), errors, errors);

    return new SolverError(steps, Sums.mean(errors), Sums.spread(errors));
  }

  private double[] logWeights(int steps) {
    return logWeightsBySteps.computeIfAbsent(steps, this::solve);
  }

  private double[] solve(int steps) {
    double[] logWeights = new double[DRAWS];
    int batch = flows.apply(0).batch();
    team.forEach(
        DRAWS / batch,
        (member, part) -> {
          int index = part * batch;
          for (ProbabilityFlow.Draw draw :
              flows
                  .apply(member)
                  .draw(i -> Rng.of(0, "solver check", (long) part * batch + i), solver, steps)) {
            logWeights[index++] = -theory.action(Fields.widened(draw.field())) - draw.logQ();
          }
        });
    return logWeights;
  }
}
