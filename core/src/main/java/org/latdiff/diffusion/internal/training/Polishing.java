package org.latdiff.diffusion.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.NoiseFamily;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.diffusion.internal.range.Span;
import org.latdiff.diffusion.internal.range.Visits;
import org.latdiff.diffusion.internal.sampling.Density;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.descent.Checkpoint;
import org.latdiff.network.internal.descent.Descent;
import org.latdiff.network.internal.descent.GaussNewton;
import org.latdiff.network.internal.descent.LossCurve;
import org.latdiff.network.internal.descent.Terms;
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
 * variance of log w on the model's own draws, and needs no data. So it roams a whole range: each
 * block has couplings of its own, and the variance is that within blocks. Blocks have their own
 * random streams, so threads cannot change the result.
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

  /** The points along the diagonal of a range at which draws help to judge the result. */
  private static final int BETWEEN = 3;

  private record Workspace(Networks drawing, Networks byLane) {}

  private final NoiseFamily noises;
  private final Span span;
  private final long seed;
  private final Workers team;
  private final IntFunction<Workspace> workspaces;
  private final GaussNewton optimiser;
  private final boolean hasExactScore;
  private final int blockSize;
  private int updates;
  private int steps;
  private boolean blewUp;

  /** Goes on from a state. */
  public Polishing(
      NoiseFamily noises,
      Architecture architecture,
      Checkpoint.Polish from,
      long seed,
      Workers team) {
    this.noises = noises;
    this.span = noises.span();
    this.seed = seed;
    this.team = team;
    this.workspaces =
        team.perMember(
            () ->
                new Workspace(
                    new Networks(architecture, () -> new Parameters(false)),
                    new Networks(architecture, Parameters::byLane)));
    ScoreNetwork copy = workspaces.apply(0).byLane().under(noises.home()).network();
    this.hasExactScore = copy instanceof ScoreNetwork.Adjoint;
    this.blockSize = copy.batch();
    this.optimiser = from.optimiser();
    this.updates = from.updates();
    this.steps = from.steps();
  }

  @Override
  public int updates() {
    return updates;
  }

  /** The solver takes the steps of the update before, or more if their error shows in log w. */
  @Override
  public double update(double spent) {
    steps = Math.max(steps, hasExactScore ? 3 : 6);
    while (updates % BETWEEN_CHECKS == 0 && steps < MOST_STEPS && isCoarse()) {
      steps += steps / 3;
    }
    double variance = step(Math.min(1, 1.5 * (1 - spent)));
    blewUp = Double.isNaN(variance);
    updates += blewUp ? 0 : 1;
    return variance;
  }

  /** Judging the result takes about as long as two updates, or ten for a range. */
  @Override
  public double reserve() {
    return span.isPoint() ? 2.5 : 10;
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
      LossCurve curve, List<TrainingData.HeldOut> fields, float[] unpolished, long sitesBefore) {
    return new TrainingRecord.Polish(
        updates,
        sitesBefore + (long) updates * BATCH * Visits.meanVolume(span.lattices()),
        steps,
        curve.points(),
        ess(fields, unpolished),
        ess(fields, optimiser.values()));
  }

  /**
   * Over a range it is a geometric mean. No fields lie between the ensembles, where polishing gains
   * most, so there the model's own draws stand in.
   */
  private double ess(List<TrainingData.HeldOut> fields, float[] terms) {
    List<Double> each = new ArrayList<>();
    fields.forEach(own -> each.add(essOn(own, terms)));
    if (span.isPoint()) {
      return each.get(0);
    }
    for (int k = 1; k <= BETWEEN && !span.axes().isEmpty(); k++) {
      double share = k / (BETWEEN + 1.0);
      Theory home = noises.theory();
      Theory theory = home.with(home.lattice(), span.placed(home.couplings(), a -> a.at(share)));
      double spread = Sums.spread(logWeights(0, theory, terms, 2 * steps, "polishing judge", 0));
      each.add(Double.isFinite(spread) ? StrictMath.exp(-spread * spread) : 0);
    }
    return StrictMath.exp(Sums.mean(each.stream().mapToDouble(StrictMath::log).toArray()));
  }

  /** The theories of the groups of an update. They share a lattice, so that threads keep pace. */
  private List<Theory> points() {
    Rng random = Rng.of(seed, "polishing points", updates);
    Lattice lattice = span.lattices().get(Visits.pick(span.lattices(), random));
    return IntStream.range(0, span.axes().isEmpty() ? 1 : BATCH / blockSize)
        .mapToObj(group -> noises.somewhere(lattice, random))
        .toList();
  }

  private boolean isCoarse() {
    Theory theory = points().get(0);
    double[][] logWeights = new double[2][];
    long first = (long) updates * BATCH;
    team.forEach(
        2,
        (member, k) ->
            logWeights[k] =
                logWeights(
                    member, theory, optimiser.values(), (2 - k) * steps, "polishing check", first));
    Sums.addScaled(-1, logWeights[0], logWeights[1]);
    // A NaN is coarse too: a stiff flow blows up under long steps.
    return !(Sums.spread(logWeights[1]) <= 0.3 * Math.max(0.05, Sums.spread(logWeights[0])));
  }

  /** Those of one block of draws, by this many steps. */
  private double[] logWeights(
      int member, Theory theory, float[] terms, int count, String purpose, long first) {
    ReverseProcess draws = drawing(member, noises.at(theory), terms);
    TimeGrid grid = TimeGrid.of(noises.home(), solver(), count);
    return logWeights(
        draws.start(seed, purpose, first).flow(RungeKutta.RK4, grid, draws.divergence(0)), theory);
  }

  private ReverseProcess drawing(int member, NoiseProcess process, float[] terms) {
    return new ReverseProcess(
        process,
        workspaces.apply(member).drawing().under(process, blend(process, terms)).network());
  }

  private float[] blend(NoiseProcess process, float[] terms) {
    return Terms.blend(span.basis(process.chart().theory()), terms);
  }

  private Solver solver() {
    return hasExactScore ? Solver.RK4 : Solver.RK4_GAUSS;
  }

  private static double[] logWeights(ReverseProcess.Batch batch, Theory theory) {
    return batch.draws().stream().mapToDouble(draw -> draw.logWeight(theory)).toArray();
  }

  /**
   * Takes one step at a share of the peak rate, and returns the variance of log w before it; NaN if
   * a draw blew up.
   */
  public double step(double share) {
    List<Theory> points = points();
    float[][] gradients = new float[BATCH][];
    double[] logWeights = sample(points, gradients);
    int size = BATCH / points.size();
    double variance = 0;
    for (int first = 0; first < BATCH; first += size) {
      double[] group = Arrays.copyOfRange(logWeights, first, first + size);
      double spread = Sums.spread(group);
      variance += spread * spread / points.size();
      Sums.centre(group);
      // A corner that stays poor must not shake the weights of the whole range.
      double trust = span.isPoint() ? 1 : 1 / Math.sqrt(1 + 2 * spread * spread);
      for (int i = 0; i < size; i++) {
        logWeights[first + i] =
            trust * Math.max(-FARTHEST * spread, Math.min(FARTHEST * spread, group[i]));
      }
    }
    if (!Double.isFinite(
        variance
            + Arrays.stream(gradients).mapToDouble(row -> Sums.total(Sums.widened(row))).sum())) {
      return Double.NaN;
    }
    List<double[]> bases = points.stream().map(span::basis).toList();
    // An inexact gradient misleads most along the directions that hardly move log w.
    optimiser.step(
        gradients, logWeights, bases, span.largest(), RATE * share, hasExactScore ? 1e-3 : 0.03);
    return variance;
  }

  /** Returns log w of the draws of one update, and writes the gradient of each. */
  private double[] sample(List<Theory> points, float[][] gradients) {
    // On a fixed grid of times the network would learn the solver's error.
    double crowding = Rng.of(seed, "polishing grid", updates).uniform(-0.3, 0.3);
    TimeGrid grid = TimeGrid.of(noises.home(), solver(), steps).crowded(crowding);
    double[] logWeights = new double[BATCH];
    team.forEach(
        BATCH / blockSize,
        (member, block) -> {
          Theory theory = points.get(block % points.size());
          NoiseProcess process = noises.at(theory);
          Networks.Copy copy =
              workspaces.apply(member).byLane().under(process, blend(process, optimiser.values()));
          long first = (long) updates * BATCH + (long) block * blockSize;
          ReverseProcess.Batch batch =
              drawing(member, process, optimiser.values())
                  .start(seed, "polishing", first)
                  .differentiate(copy.network(), grid, Rng.of(seed, "polishing probes", first));
          int at = block * blockSize;
          System.arraycopy(logWeights(batch, theory), 0, logWeights, at, blockSize);
          System.arraycopy(
              copy.parameters().takeSampleGradients(blockSize), 0, gradients, at, blockSize);
        });
    return logWeights;
  }

  /**
   * The ESS of some weights as the theory's own fields see it, 1 / (⟨w⟩ ⟨1/w⟩), which collapses if
   * a region is lost; 0 if the flow blows up.
   */
  private double essOn(TrainingData.HeldOut own, float[] terms) {
    List<double[]> fields = own.fields();
    NoiseProcess process = noises.at(own.theory());
    double[] logWeights =
        new Density(process, solver(), team, member -> drawing(member, process, terms))
            .logQ(fields.size(), fields::get, 2 * steps, Progress.SILENT);
    Arrays.setAll(logWeights, i -> -own.theory().action(fields.get(i)) - logWeights[i]);
    double ess =
        StrictMath.exp(
            -WeightedSums.of(Arrays.stream(logWeights)).logMeanWeight().value()
                - WeightedSums.of(Arrays.stream(logWeights).map(log -> -log))
                    .logMeanWeight()
                    .value());
    return Double.isFinite(ess) ? ess : 0;
  }
}
