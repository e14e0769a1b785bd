package org.latdiff.diffusion.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.diffusion.internal.sampling.Density;
import org.latdiff.network.internal.descent.Checkpoint;
import org.latdiff.network.internal.descent.Descent;
import org.latdiff.network.internal.descent.GaussNewton;
import org.latdiff.network.internal.descent.LossCurve;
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
public final class Polishing implements Descent.Stage {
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
  private final GaussNewton optimiser;
  private int updates;
  private int steps;
  private boolean blewUp;

  /** Goes on from a state, for a model on the lattice of its process. */
  public Polishing(
      NoiseProcess process,
      Architecture architecture,
      Checkpoint.Polish from,
      long seed,
      Workers team) {
    this.process = process;
    this.architecture = architecture;
    this.theory = process.chart().theory();
    this.seed = seed;
    this.team = team;
    this.workspaces = team.perMember(this::workspace);
    this.optimiser = from.optimiser();
    this.updates = from.updates();
    this.steps = from.steps();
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

  @Override
  public int updates() {
    return updates;
  }

  /** The solver takes the steps of the update before, or more if their error shows in log w. */
  @Override
  public double update(double spent) {
    steps = Math.max(steps, hasExactScore() ? 3 : 6);
    while (updates % BETWEEN_CHECKS == 0 && steps < MOST_STEPS && isCoarse()) {
      steps += steps / 3;
    }
    double variance = step(Math.min(1, 1.5 * (1 - spent)));
    blewUp = Double.isNaN(variance);
    updates += blewUp ? 0 : 1;
    return variance;
  }

  /** Judging the result takes about as long as two updates. */
  @Override
  public double reserve() {
    return 2.5;
  }

  Checkpoint.Polish state(LossCurve curve) {
    return new Checkpoint.Polish(optimiser, curve, updates, steps);
  }

  /** A draw that blows up ends polishing, and the held-out fields then decide as ever. */
  Optional<Warning> note() {
    String text =
        "polishing stopped after "
            + updates
            + " updates, as a draw turned NaN or infinite; train for longer before it, with a"
            + " smaller `polish`";
    return blewUp
        ? Optional.of(Warning.note("polishing-stopped", text).with("updates", updates))
        : Optional.empty();
  }

  /** Its record, with the ESS before and after it on fields that training left aside. */
  TrainingRecord.Polish judge(
      LossCurve curve, List<double[]> fields, float[] unpolished, long sitesBefore) {
    return new TrainingRecord.Polish(
        updates,
        sitesBefore + (long) updates * BATCH * theory.lattice().volume(),
        steps,
        curve.points(),
        essOn(fields, unpolished),
        essOn(fields, optimiser.values()));
  }

  private boolean isCoarse() {
    double[][] logWeights = new double[2][];
    team.forEach(
        2,
        (member, k) -> {
          ReverseProcess draws = drawing(member, optimiser.values());
          TimeGrid grid = TimeGrid.of(process, solver(), (2 - k) * steps);
          ReverseProcess.Batch batch = draws.start(seed, "polishing check", (long) updates * BATCH);
          logWeights[k] = logWeights(batch.flow(RungeKutta.RK4, grid, draws.divergence(0)));
        });
    Sums.addScaled(-1, logWeights[0], logWeights[1]);
    return Sums.spread(logWeights[1]) > 0.3 * Math.max(0.05, Sums.spread(logWeights[0]));
  }

  private ReverseProcess drawing(int member, float[] weights) {
    workspaces.apply(member).drawing().load(weights);
    return workspaces.apply(member).draws();
  }

  private Solver solver() {
    return hasExactScore() ? Solver.RK4 : Solver.RK4_GAUSS;
  }

  private double[] logWeights(ReverseProcess.Batch batch) {
    return batch.draws().stream().mapToDouble(draw -> draw.logWeight(theory)).toArray();
  }

  /**
   * Takes one step at a share of the peak rate, and returns the variance of log w before it; NaN if
   * a draw blew up.
   */
  public double step(double share) {
    float[][] gradients = new float[BATCH][];
    double[] logWeights = sample(gradients);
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
  private double[] sample(float[][] gradients) {
    // On a fixed grid of times the network would learn the solver's error.
    double crowding = Rng.of(seed, "polishing grid", updates).uniform(-0.3, 0.3);
    TimeGrid grid = TimeGrid.of(process, solver(), steps).crowded(crowding);
    int size = workspaces.apply(0).draws().batch();
    double[] logWeights = new double[BATCH];
    team.forEach(
        BATCH / size,
        (member, block) -> {
          Workspace own = workspaces.apply(member);
          own.byLane().load(optimiser.values());
          long first = (long) updates * BATCH + (long) block * size;
          ReverseProcess.Batch batch =
              drawing(member, optimiser.values())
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
  private double essOn(List<double[]> fields, float[] weights) {
    double[] logWeights =
        new Density(process, solver(), team, member -> drawing(member, weights))
            .logQ(fields.size(), fields::get, 2 * steps, Progress.SILENT);
    Arrays.setAll(logWeights, i -> -theory.action(fields.get(i)) - logWeights[i]);
    double ess =
        StrictMath.exp(
            -WeightedSums.of(Arrays.stream(logWeights)).logMeanWeight().value()
                - WeightedSums.of(Arrays.stream(logWeights).map(log -> -log))
                    .logMeanWeight()
                    .value());
    return Double.isFinite(ess) ? ess : 0;
  }
}
