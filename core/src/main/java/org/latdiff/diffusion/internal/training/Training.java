package org.latdiff.diffusion.internal.training;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.NumericalException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.network.internal.descent.Adam;
import org.latdiff.network.internal.descent.GaussNewton;
import org.latdiff.network.internal.descent.Soap;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.settings.TrainingSettings.Optimiser;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;

/**
 * One training run: score matching, with a rate that rises briefly and then falls to zero, and then
 * any polishing.
 */
public final class Training {

  private static final double WARM_UP = 0.03;

  /** A sound loss is near 1. A shallow network can pass this and still never overflow. */
  private static final double BLOWN_UP = 1e15;

  private static final int FEW_VALUES = 20_000;
  private static final int HELD_OUT = 128;

  private final Ensemble data;
  private final Settings settings;
  private final NoiseProcess process;
  private final Architecture architecture;
  private final float[] firstWeights;
  private final Optional<TrainingRecord> before;
  private final long seed;
  private final int threads;

  private Training(
      Ensemble data, Settings given, @Nullable TrainedModel start, long seed, int threads) {
    Theory theory = data.theory();
    this.data = data;
    this.seed = seed;
    this.threads = threads;
    this.settings =
        start == null
            ? Design.complete(given, theory)
            : Design.completeFor(start.architecture(), given, theory);
    this.architecture =
        start == null
            ? Design.architecture(settings, theory)
            : WarmStart.architecture(start, theory);
    checkFits(architecture, theory, settings, threads);
    if (start == null) {
      Noise noise = settings.get(TrainingSettings.NOISE);
      FieldView view = NoiseProcess.chart(noise, theory).view();
      double strength =
          settings
              .find(TrainingSettings.SIGMA)
              .or(() -> settings.find(TrainingSettings.GAMMA))
              .orElse(NoiseProcess.usualStrength(noise, view));
      this.process = NoiseProcess.fit(noise, strength, data);
      this.firstWeights =
          architecture.layout(view, theory.lattice()).initialValues(Rng.of(seed, "weights", 0));
    } else {
      this.process = NoiseProcess.fit(start.process().noise(), start.process().strength(), data);
      this.firstWeights =
          architecture
              .layout(process.chart().view(), theory.lattice())
              .widened(start.layout(), start.weights());
    }
    this.before = Optional.ofNullable(start).map(TrainedModel::training);
  }

  /** The doubts about the data, which stay with the model and with all that it draws. */
  private List<Warning> doubtsAboutData() {
    boolean odd = architecture.symmetries().contains(Symmetry.SIGN_FLIP);
    return StoredEnsemble.of(data).doubtsAboutCoverage().stream()
        // An odd network gives both signs, whichever it has seen.
        .filter(doubt -> !(odd && doubt.code().equals(Sectors.Signs.CODE)))
        .map(doubt -> doubt.about("the training data"))
        .toList();
  }

  /**
   * Refuses settings that cannot work for a theory, before there are any data, or gives their
   * network.
   */
  public static Architecture check(Theory theory, Settings given, int threads) {
    Settings settings = Design.complete(given, theory);
    Architecture architecture = Design.architecture(settings, theory);
    checkFits(architecture, theory, settings, threads);
    return architecture;
  }

  private static void checkFits(
      Architecture architecture, Theory theory, Settings settings, int threads) {
    int mostBlocks = 1 + (settings.get(TrainingSettings.BATCH) - 1) / (LANES / 2);
    architecture.checkFits(theory.lattice(), true, Math.min(threads, mostBlocks));
  }

  /** Checks the request, and settles the model: a new one, or {@code start} to train further. */
  public static Training plan(
      Ensemble data, Settings settings, @Nullable TrainedModel start, long seed, int threads) {
    if (!StoredEnsemble.of(data).provenance().isChain()) {
      throw new BadInputException(
          "this ensemble holds a model's draws, which are not distributed as the theory; train on"
              + " one from generate, or on the chain from measure `save-chain`");
    }
    if (start != null) {
      WarmStart.check(start, data.theory(), settings);
    }
    if (!StoredEnsemble.of(data).hasForces()
        && settings.find(TrainingSettings.C0).orElse(0.0) > 0) {
      throw new BadInputException(
          "the force term needs forces, and these fields have none; give `forces`, or leave out"
              + " `c0`");
    }
    return new Training(data, settings, start, seed, threads);
  }

  /** Trains to the end of the budget, and saves nothing on the way. */
  public TrainedModel run(Progress progress) {
    return run(null, progress, Duration.ZERO, checkpoint -> {});
  }

  /**
   * Trains to the end of the budget.
   *
   * @param resumed where an interrupted run of the same plan had got to
   * @param checkpoints called at the given interval, and must be done with the state when it
   *     returns
   */
  public TrainedModel run(
      @Nullable Checkpoint resumed,
      Progress progress,
      Duration interval,
      Consumer<Checkpoint> checkpoints) {
    Checkpoint from =
        resumed != null && fits(resumed)
            ? resumed
            : new Checkpoint(
                Adam.from(firstWeights), firstAxes(), LossCurve.EMPTY, 0, Optional.empty());
    Budget budget = new Budget(settings, from.seconds(), progress, interval, checkpoints);
    Adam adam = from.optimiser();
    LossCurve curve = new LossCurve(from.curve());
    try (Workers team = new Workers(threads)) {
      if (polishShare() < 1 && from.polish().isEmpty()) {
        match(adam, from.axes(), curve, budget, team);
      }
      int batch = BatchGradient.batch(architecture, settings);
      float[] weights = adam.values();
      List<Warning> warnings = warnings(curve);
      Optional<TrainingRecord.Polish> polish = Optional.empty();
      if (polishShare() > 0) {
        Checkpoint.Polish state =
            from.polish()
                .orElse(
                    new Checkpoint.Polish(
                        new GaussNewton(weights.clone(), new float[weights.length]),
                        LossCurve.EMPTY,
                        0,
                        0));
        polish = Optional.of(polish(adam, curve.state(), state, budget, team, warnings));
        weights = polish.get().isKept() ? state.optimiser().values() : weights;
      }
      long sitesSeen =
          before.map(TrainingRecord::sitesSeen).orElse(0L)
              + (long) adam.updates() * batch * data.theory().lattice().volume();
      return new TrainedModel(
          process,
          architecture,
          weights,
          new TrainingRecord(
              seed,
              data.size(),
              adam.updates(),
              batch,
              settings.get(TrainingSettings.LEARNING_RATE),
              sitesSeen,
              curve.state().points(),
              polish,
              warnings));
    }
  }

  private Parameters layout() {
    return architecture.layout(process.chart().view(), data.theory().lattice());
  }

  private float[] firstAxes() {
    return Design.optimiser(architecture, settings) == Optimiser.SOAP
        ? Soap.firstState(layout())
        : new float[0];
  }

  /** The same request may have meant another network to the release that began it. */
  private boolean fits(Checkpoint resumed) {
    return resumed.optimiser().values().length == firstWeights.length
        && resumed.axes().length == firstAxes().length;
  }

  private double polishShare() {
    return Design.polishShare(architecture, settings);
  }

  /** The fields at the end of the data that matching leaves aside, to judge polishing by. */
  private int heldOut() {
    return polishShare() > 0 ? Math.min(HELD_OUT, (data.size() + 7) / 8) : 0;
  }

  private void match(Adam adam, float[] axes, LossCurve curve, Budget budget, Workers team) {
    double peakRate = settings.get(TrainingSettings.LEARNING_RATE);
    float[] gradient = new float[firstWeights.length];
    BatchGradient batches =
        new BatchGradient(
            data,
            Math.max(1, data.size() - heldOut()),
            process,
            architecture,
            settings,
            seed,
            team);
    Soap soap = axes.length == 0 ? null : new Soap(layout(), axes);
    double spent = budget.spent(adam.updates()) / (1 - polishShare());
    while (spent < 1) {
      double loss = batches.evaluate(adam.updates(), adam.values(), gradient);
      double rate =
          peakRate
              * (settings.get(TrainingSettings.CONSTANT_RATE)
                  ? 1
                  : Math.min(0.01 + spent / WARM_UP, 1 - spent));
      if (soap == null) {
        adam.step(gradient, rate);
      } else {
        soap.step(adam, gradient, rate);
      }
      checkFinite(loss, adam, peakRate);
      spent = budget.spent(adam.updates()) / (1 - polishShare());
      curve.add(adam.updates(), loss, spent);
      if (spent < 1) {
        budget.save(
            seconds -> new Checkpoint(adam, axes, curve.state(), seconds, Optional.empty()));
      }
    }
  }

  /**
   * Polishing, for one update at least. A draw that blows up ends it, and the held-out fields then
   * decide as ever.
   */
  private TrainingRecord.Polish polish(
      Adam matched,
      LossCurve.State matching,
      Checkpoint.Polish state,
      Budget budget,
      Workers team,
      List<Warning> notes) {
    Polishing polishing = new Polishing(process, architecture, seed, team);
    LossCurve curve = new LossCurve(state.curve());
    IntToDoubleFunction spentAfter =
        count -> (budget.spent(matched.updates() + count) - 1) / polishShare() + 1;
    int updates = state.updates();
    int steps = state.steps();
    double spent = Math.min(0.99, spentAfter.applyAsDouble(updates));
    while (spent < 1) {
      steps = polishing.steps(updates, state.optimiser().values(), steps);
      double variance =
          polishing.update(updates, steps, state.optimiser(), Math.min(1, 1.5 * (1 - spent)));
      if (Double.isNaN(variance)) {
        notes.add(
            Warning.note(
                    "polishing-stopped",
                    "polishing stopped after "
                        + updates
                        + " updates, as a draw turned NaN or infinite; train for longer before it,"
                        + " with a smaller `polish`")
                .with("updates", updates));
        break;
      }
      updates++;
      double earlier = spent;
      spent = spentAfter.applyAsDouble(updates);
      // The check at the end takes about as long as two updates, and a budget in minutes covers it.
      spent =
          settings.has(TrainingSettings.MINUTES)
                  && updates > 1
                  && spent + 2.5 * (spent - earlier) >= 1
              ? 1
              : spent;
      curve.add(updates, variance, spent);
      Checkpoint.Polish now =
          new Checkpoint.Polish(state.optimiser(), curve.state(), updates, steps);
      if (spent < 1) {
        budget.save(
            seconds -> new Checkpoint(matched, firstAxes(), matching, seconds, Optional.of(now)));
      }
    }
    List<double[]> fields =
        IntStream.range(data.size() - heldOut(), data.size()).mapToObj(data::field).toList();
    return new TrainingRecord.Polish(
        updates,
        before.flatMap(TrainingRecord::polish).map(TrainingRecord.Polish::sitesSeen).orElse(0L)
            + (long) updates * Polishing.BATCH * data.theory().lattice().volume(),
        steps,
        curve.state().points(),
        polishing.essOn(fields, steps, matched.values()),
        polishing.essOn(fields, steps, state.optimiser().values()));
  }

  private static void checkFinite(double loss, Adam adam, double peakRate) {
    float total = 0;
    for (float value : adam.values()) {
      total += value;
    }
    if (!Double.isFinite(loss + total) || loss > BLOWN_UP) {
      throw new NumericalException(
          Text.format(
              "training stopped at update %d because the loss or a weight turned NaN or blew up,"
                  + " and no model was made; give a `learning-rate` below %.3g",
              adam.updates(), peakRate));
    }
  }

  private List<Warning> warnings(LossCurve curve) {
    List<Warning> warnings = new ArrayList<>(doubtsAboutData());
    warnings.addAll(curve.warnings());
    if ((long) data.size() * data.theory().lattice().volume() < FEW_VALUES && data.size() < 4096) {
      warnings.add(
          Warning.note(
                  "few-fields",
                  "the model was trained on only "
                      + data.size()
                      + " fields and may have learnt them by"
                      + " heart; if its ESS is low, generate more")
              .with("fields", data.size()));
    }
    return warnings;
  }
}
