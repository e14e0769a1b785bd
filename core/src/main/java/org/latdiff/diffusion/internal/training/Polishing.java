package org.latdiff.diffusion.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.network.internal.descent.GaussNewton;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Workers;

/**
 * The stage after score matching, for any network with an exact divergence. It descends the
 * variance of log w on the model's own draws, and needs no data. Blocks have their own random
 * streams, so threads cannot change the result.
 */
public final class Polishing {

  /** Draws in an update. */
  public static final int BATCH = 64;

  /**
   * The solver's steps are looked at again after this many updates, as the weights ask for ever
   * more precision.
   */
  private static final int BETWEEN_CHECKS = 16;

  private static final int MOST_STEPS = 48;

  /** The share of a full Gauss–Newton step that an update takes at most. */
  private static final double RATE = 0.1;

  /** Residuals are cut off at this many of their spreads, so that no rare draw rules a step. */
  private static final double FARTHEST = 3;

  private record Workspace(
      Parameters drawing, ReverseProcess draws, Parameters byLane, ScoreNetwork copy) {}

  private final NoiseProcess process;
  private final Architecture architecture;
  private final Theory theory;
  private final long seed;
  private final Workers team;
  private final IntFunction<Workspace> workspaces;

  /** For a model on the lattice of its process. */
  public Polishing(NoiseProcess process, Architecture architecture, long seed, Workers team) {
    this.process = process;
    this.architecture = architecture;
    this.theory = process.chart().theory();
    this.seed = seed;
    this.team = team;
    this.workspaces = team.perMember(this::workspace);
  }

  private Workspace workspace() {
    Parameters drawing = new Parameters(false);
    Parameters byLane = Parameters.byLane();

    return new Workspace(
        drawing, new ReverseProcess(process, network(drawing)), byLane, network(byLane));
  }

  private ScoreNetwork network(Parameters parameters) {
    return architecture.build(
        process.chart().view(), theory.lattice(), process.scale(), parameters);
  }

  private boolean hasExactScore() {
    return workspaces.apply(0).copy() instanceof ScoreNetwork.Adjoint;
  }

  /**
   * The solver's steps for an update: those of the one before, or more if their error shows in the
   * spread of log w.
   */
  public int steps(int number, float[] weights, int before) {
    int steps = Math.max(before, hasExactScore() ? 3 : 6);
    while (number % BETWEEN_CHECKS == 0 && steps < MOST_STEPS && isCoarse(number, weights, steps)) {
      steps += steps / 3;
    }
    return steps;
  }

  private boolean isCoarse(int number, float[] weights, int steps) {
    double[][] logWeights = new double[2][];
    team.forEach(
        2,
        (member, k) -> {
          Workspace own = workspaces.apply(member);
          own.drawing().load(weights);
          logWeights[k] =
              logWeights(
                  own.draws()
                      .start(seed, "polishing check", (long) number * BATCH)
                      .flow(RungeKutta.RK4, grid((2 - k) * steps), own.draws().divergence(0)));
        });
    Sums.addScaled(-1, logWeights[0], logWeights[1]);
    return Sums.spread(logWeights[1]) > 0.3 * Math.max(0.05, Sums.spread(logWeights[0]));
  }

  private TimeGrid grid(int steps) {
    return TimeGrid.of(process, hasExactScore() ? Solver.RK4 : Solver.RK4_GAUSS, steps);
  }

  private double[] logWeights(ReverseProcess.Batch batch) {
    return batch.draws().stream().mapToDouble(draw -> draw.logWeight(theory)).toArray();
  }

  /**
   * Makes one update at a share of the peak rate, and returns the variance of log w before it; NaN
   * if a draw blew up.
   */
  public double update(int number, int steps, GaussNewton optimiser, double share) {
    float[][] gradients = new float[BATCH][];
    double[] logWeights = sample(number, steps, optimiser.values(), gradients);
    double spread = Sums.spread(logWeights);
    if (!Double.isFinite(
        spread
            + Arrays.stream(gradients).mapToDouble(row -> Sums.total(Sums.widened(row))).sum())) {
      return Double.NaN;
    }
    Sums.centre(logWeights);
    Arrays.setAll(
        logWeights, i -> Math.max(-FARTHEST * spread, Math.min(FARTHEST * spread, logWeights[i])));
    // An inexact gradient misleads most along the directions that hardly move log w.
    optimiser.step(gradients, logWeights, RATE * share, hasExactScore() ? 1e-3 : 0.03);
    return spread * spread;
  }

  /** Returns log w of the draws of one update, and writes the gradient of each. */
  double[] sample(int number, int steps, float[] weights, float[][] gradients) {
    // On a fixed grid of times the network would learn the solver's error.
    TimeGrid grid = grid(steps).crowded(Rng.of(seed, "polishing grid", number).uniform(-0.3, 0.3));
    int size = workspaces.apply(0).draws().batch();
    double[] logWeights = new double[BATCH];
    team.forEach(
        BATCH / size,
        (member, block) -> {
          Workspace own = workspaces.apply(member);
          own.drawing().load(weights);
          own.byLane().load(weights);
          long first = (long) number * BATCH + (long) block * size;
          ReverseProcess.Batch batch =
              own.draws()
                  .start(seed, "polishing", first)
                  .differentiate(own.copy(), grid, Rng.of(seed, "polishing probes", first));
          System.arraycopy(logWeights(batch), 0, logWeights, block * size, size);
          System.arraycopy(
              own.byLane().takeSampleGradients(size), 0, gradients, block * size, size);
        });
    return logWeights;
  }

  /**
   * The ESS of some weights as the theory's own fields see it, 1 / (⟨w⟩ ⟨1/w⟩), which collapses if
   * a region is lost; 0 if the flow blows up.
   */
  double essOn(List<double[]> fields, int steps, float[] weights) {
    int size = workspaces.apply(0).draws().batch();
    double[] logWeights = new double[fields.size()];
    TimeGrid grid = grid(2 * steps);
    team.forEach(
        (fields.size() - 1) / size + 1,
        (member, block) -> {
          Workspace own = workspaces.apply(member);
          own.drawing().load(weights);
          List<double[]> some =
              fields.subList(block * size, Math.min(fields.size(), (block + 1) * size));
          double[] logQ = own.draws().logQ(some, RungeKutta.RK4, grid);
          for (int i = 0; i < logQ.length; i++) {
            logWeights[block * size + i] = -theory.action(some.get(i)) - logQ[i];
          }
        });
    double ess =
        StrictMath.exp(
            -WeightedSums.of(Arrays.stream(logWeights)).logMeanWeight().value()
                - WeightedSums.of(Arrays.stream(logWeights).map(log -> -log))
                    .logMeanWeight()
                    .value());
    return Double.isFinite(ess) ? ess : 0;
  }
}
