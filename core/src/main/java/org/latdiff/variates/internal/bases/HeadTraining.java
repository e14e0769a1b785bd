package org.latdiff.variates.internal.bases;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.network.internal.descent.Adam;
import org.latdiff.network.internal.descent.Checkpoint;
import org.latdiff.network.internal.descent.Descent;
import org.latdiff.network.internal.descent.GradientDescent;
import org.latdiff.network.internal.descent.LossCurve;
import org.latdiff.network.internal.descent.Soap;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Workers;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.Response;
import org.latdiff.variates.internal.VarianceLoss;
import org.latdiff.variates.internal.Variates;

/**
 * Trains heads for the theory of an ensemble. They learn from fresh chains of that theory, and
 * never see the ensemble's own fields, so they can measure every one of those without bias.
 */
public final class HeadTraining {
  private static final int USUAL_UPDATES = 4096;
  private static final double USUAL_RATE = 0.02;
  private static final int MOST_SINGLE_NUMBERS = 8;

  /**
   * The coefficients are fitted afresh for each round of this many updates, so a checkpoint needs
   * none.
   */
  private static final int ROUND = 64;

  private record Network(Parameters parameters, Variates variates) {}

  private final Theory theory;
  private final HeadShape shape;
  private final Settings settings;
  private final long seed;
  private final int threads;

  /** Refuses a request that cannot work. */
  public HeadTraining(StoredEnsemble ensemble, Settings settings, long seed, int threads) {

    this.settings = settings;
    this.seed = seed;
    this.threads = threads;
    if (!ensemble.description().hasAction()) {
      throw new BadInputException(
          "an estimator learns from fresh fields, which latdiff cannot make for an outside action;"
              + " use measure `improve`, or write the theory as a class");
    }
    if (settings.has(TrainingSettings.UPDATES) && settings.has(TrainingSettings.MINUTES)) {
      throw new BadInputException("`updates` and `minutes` are both a budget; give one of them");
    }
    Bases.requireForces(ensemble);
    HeadShape usual = Bases.usualShape(ensemble);
    this.shape =
        new HeadShape(
            settings.find(TrainingSettings.WIDTH).orElse(usual.width()),
            settings.find(TrainingSettings.DEPTH).orElse(usual.depth()),
            usual.spread(),
            usual.reach(),
            usual.centre(),
            usual.stretches());
    this.theory = ensemble.theory().on(noLargerThan(ensemble.description().space(), shape));
  }

  /**
   * Heads see no further than a few times their reach, and learn faster from many small fields than
   * from few large ones.
   */
  private static Lattice noLargerThan(FieldSpace space, HeadShape shape) {
    Lattice lattice = space.lattice();
    int least = lattice.dimension() > 2 ? space.isOnLinks() ? 6 : 8 : space.isOnLinks() ? 8 : 16;
    IntUnaryOperator most =
        axis -> Math.max(least, 2 * (int) Math.ceil(1.35 * shape.reach() * shape.stretch(axis)));
    return Lattice.of(
        IntStream.range(0, lattice.dimension())
            .map(axis -> Math.min(lattice.extent(axis), most.applyAsInt(axis)))
            .toArray());
  }

  /** The theory on the lattice that it trains on. */
  public Theory theory() {
    return theory;
  }

  public HeadShape shape() {
    return shape;
  }

  /**
   * Trains to the end of the budget, of which the making of the fields is a part.
   *
   * @param resumed where an interrupted run of the same request had got to
   */
  public TrainedHeads run(
      @Nullable Checkpoint resumed,
      Progress progress,
      Duration interval,
      Consumer<Checkpoint> checkpoints) {
    double minutes = settings.find(TrainingSettings.MINUTES).orElse(0.0);
    int updates = settings.find(TrainingSettings.UPDATES).orElse(USUAL_UPDATES);
    long began = System.nanoTime();
    StoredEnsemble fields =
        freshFields(minutes > 0 ? (int) Math.min(1e6, 8192 * minutes) : updates, progress);

    Parameters layout = Bases.layout(theory, shape);
    List<double[]> targets = targets(fields);
    Checkpoint from =
        resumed != null && resumed.optimiser().values().length == layout.size()
            ? resumed
            : new Checkpoint(
                Adam.from(layout.initialValues(Rng.of(seed, "heads", 0))),
                Soap.firstState(layout),
                LossCurve.EMPTY,
                (System.nanoTime() - began) / 1e9,
                Optional.empty());
    Adam adam = from.optimiser();
    try (Workers team = new Workers(threads)) {
      Rounds rounds =
          new Rounds(fields, targets, from, minutes > 0 ? Integer.MAX_VALUE : updates, team);
      LossCurve curve =
          new Descent(new Descent.Budget(updates, minutes), from.seconds(), progress, interval)
              .run(
                  rounds,
                  0,
                  spent -> spent,
                  from.curve(),
                  (now, seconds) ->
                      checkpoints.accept(
                          new Checkpoint(adam, from.axes(), now, seconds, Optional.empty())));
      return new TrainedHeads(theory, shape, rounds.settled(), adam.updates(), curve.points());
    }
  }

  /**
   * Enough that the heads do not learn them by heart in this many updates. Their seed is none that
   * a user gives.
   */
  private StoredEnsemble freshFields(int updates, Progress progress) {
    int count =
        Math.max(512, Math.min(2 * Math.min(updates, 16_384), (1 << 23) / theory.fieldSize()));
    long own = Double.doubleToLongBits(Rng.of(seed, "fields for heads", 0).uniform());
    return StoredEnsemble.of(
        Hmc.of(theory).threads(threads).progress(progress).generate(count, own));
  }

  /** For each field, the linear part of the observables that the heads are trained for. */
  private List<double[]> targets(StoredEnsemble fields) {
    List<Observable> observables =
        fields.description().plugin().improved(theory).stream().limit(MOST_SINGLE_NUMBERS).toList();
    try (MeasuredTable table = new MeasuredTable(fields, observables, List.of(), threads)) {
      ChainHistory history = table.history();
      List<double[]> series =
          observables.stream()
              .map(each -> history.linearised(table.measurements().of(each), null))
              .filter(each -> Double.isFinite(Sums.total(each)))
              .toList();
      series.forEach(Sums::centre);
      return IntStream.range(0, fields.size())
          .mapToObj(i -> series.stream().mapToDouble(each -> each[i]).toArray())
          .toList();
    }
  }

  /** Fits the coefficients, and then descends with them held, over and over. */
  private final class Rounds implements Descent.Stage {
    private final StoredEnsemble fields;
    private final List<double[]> targets;
    private final Adam adam;
    private final Soap soap;
    private final int most;
    private final Workers team;
    private final IntFunction<Network> networks;

    Rounds(StoredEnsemble fields, List<double[]> targets, Checkpoint from, int most, Workers team) {
      this.fields = fields;
      this.targets = targets;
      this.adam = from.optimiser();
      this.soap = new Soap(Bases.layout(theory, shape), from.axes());
      this.most = most;
      this.team = team;
      this.networks =
          team.perMember(
              () -> {
                Parameters parameters = new Parameters(true);
                return new Network(parameters, Bases.network(fields, shape, parameters));
              });
    }

    @Override
    public int updates() {
      return adam.updates();
    }

    @Override
    public double reserve() {
      return 0.5;
    }

    /** Returns the sum of the losses of a round, as the curve divides by its updates. */
    @Override
    public double update(double spent) {
      VarianceLoss loss = fitted();
      GradientDescent descent =
          new GradientDescent(
              (update, weights, gradient) -> evaluate(loss, update, gradient),
              adam,
              soap,
              settings.find(TrainingSettings.LEARNING_RATE).orElse(USUAL_RATE),
              false);
      double sum = 0;
      // The first rounds are short, as the heads then change fastest.
      for (int left = Math.min(most - updates(), Math.min(ROUND, 8 + updates() / 4));
          left > 0;
          left--) {
        sum += descent.update(Math.max(spent, (double) updates() / most));
      }
      return sum;
    }

    /** The weights of the finished network. */
    float[] settled() {
      Network network = networks.apply(0);
      float[] weights = adam.values().clone();
      network.parameters().load(weights);
      for (int first = 0; first + LANES <= Math.min(fields.size(), 1024); first += LANES) {
        network.variates().at(fields, IntStream.range(first, first + LANES).toArray());
      }
      network.variates().settle(weights);
      return weights;
    }

    private VarianceLoss fitted() {
      Response response = Response.of(networks.apply(0).variates(), theory.lattice());
      int[] order = Rng.of(seed, "fit of heads", updates()).permutation(fields.size());
      double[][] rows =
          new double[Math.min(fields.size(), 8 * response.offset() + 128) / LANES * LANES][];
      team.forEach(
          rows.length / LANES,
          (member, block) -> {
            Network network = networks.apply(member);
            network.parameters().load(adam.values());
            System.arraycopy(
                network
                    .variates()
                    .at(fields, Arrays.copyOfRange(order, block * LANES, (block + 1) * LANES)),
                0,
                rows,
                block * LANES,
                LANES);
          });
      return new VarianceLoss(
          response,
          List.of(rows),
          Arrays.stream(order, 0, rows.length).mapToObj(targets::get).toList());
    }

    private double evaluate(VarianceLoss loss, int update, float[] gradient) {
      int blocks = (settings.find(TrainingSettings.BATCH).orElse(LANES) - 1) / LANES + 1;
      float[][] gradients = new float[blocks][gradient.length];
      double[] losses = new double[blocks];
      team.forEach(
          blocks,
          (member, block) -> {
            Network network = networks.apply(member);
            network.parameters().load(adam.values());
            Rng random = Rng.of(seed, "batch of heads", (long) update * blocks + block);
            int[] chosen =
                IntStream.generate(() -> random.below(fields.size())).limit(LANES).toArray();
            double[][] rows = network.variates().at(fields, chosen);
            double[][] slopes = new double[LANES][rows[0].length];
            losses[block] =
                loss.evaluate(rows, Arrays.stream(chosen).mapToObj(targets::get).toList(), slopes);
            network.variates().backward(slopes);
            network.parameters().takeGradient(gradients[block]);
          });
      for (float[] each : gradients) {
        for (int i = 0; i < gradient.length; i++) {
          gradient[i] += each[i] / blocks;
        }
      }
      return Sums.mean(losses);
    }
  }
}
