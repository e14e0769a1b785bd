package org.latdiff.diffusion.internal.training;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.NoiseFamily;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.diffusion.internal.range.Span;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.descent.Adam;
import org.latdiff.network.internal.descent.Checkpoint;
import org.latdiff.network.internal.descent.Descent;
import org.latdiff.network.internal.descent.GradientDescent;
import org.latdiff.network.internal.descent.LossCurve;
import org.latdiff.network.internal.descent.Soap;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.settings.TrainingSettings.Optimiser;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Workers;

/**
 * One training run: score matching, with a rate that rises briefly and then falls to zero, and then
 * any polishing.
 */
public final class Training {
  private final TrainingData data;
  private final Settings settings;
  private final NoiseFamily noises;
  private final Architecture architecture;
  private final float[] firstWeights;
  private final Optional<TrainingRecord> before;
  private final double polishShare;
  private final long seed;
  private final int threads;

  private Training(
      TrainingData data, Settings given, @Nullable TrainedModel start, long seed, int threads) {
    Theory theory = data.home();
    Span span = data.span();
    this.data = data;
    this.seed = seed;
    this.threads = threads;
    Defaults all = new Defaults(given);
    this.architecture =
        start == null
            ? Design.architecture(all, theory, span)
            : WarmStart.architecture(start, theory);
    Architecture first = start == null ? architecture : start.architecture();
    if (start != null) {
      WarmStart.fill(all, start, data);
    }
    all = new Defaults(Design.completeFor(first, all.settings(), theory, span));
    Recipe.of(architecture).fillUnlisted(all, architecture);
    this.polishShare = all.fill(TrainingSettings.POLISH, data.usualPolish(all.settings()));
    this.settings = all.settings();
    checkFits(architecture, span, settings, threads);
    if (start == null) {
      Noise noise = settings.get(TrainingSettings.NOISE);
      double usual = NoiseProcess.usualStrength(noise, NoiseProcess.chart(noise, theory).view());
      double strength =
          settings
              .find(TrainingSettings.SIGMA)
              .orElse(settings.find(TrainingSettings.GAMMA).orElse(usual));
      this.noises = data.noises(noise, strength);
      float[] constant = layout().initialValues(Rng.of(seed, "weights", 0));
      this.firstWeights = Arrays.copyOf(constant, span.terms() * constant.length);
    } else {
      this.noises = WarmStart.noises(start, data);
      this.firstWeights = WarmStart.weights(start, data, layout());
    }
    this.before = Optional.ofNullable(start).map(TrainedModel::training);
  }

  /** What a model will be made of. */
  public record Outline(Architecture architecture, Noise noise) {}

  /** Refuses settings that cannot work for a theory, before there are any data. */
  public static Architecture check(Theory theory, Settings given, int threads) {
    return check(List.of(theory), given, null, threads).architecture();
  }

  /** The same for ensembles of several, and perhaps a model to start from. */
  public static Outline check(
      List<Theory> theories, Settings given, @Nullable TrainedModel start, int threads) {
    Span span = Span.of(theories);
    Theory home = TrainingData.home(span, theories);
    Defaults all = new Defaults(given);
    if (start != null) {
      WarmStart.check(start, home, given);
    }
    Architecture architecture =
        start == null ? Design.architecture(all, home, span) : start.architecture();
    checkFits(
        architecture, span, Design.completeFor(architecture, all.settings(), home, span), threads);
    return new Outline(
        architecture,
        start == null ? all.settings().get(TrainingSettings.NOISE) : start.process().noise());
  }

  private static void checkFits(
      Architecture architecture, Span span, Settings settings, int threads) {
    int mostBlocks = 1 + (settings.get(TrainingSettings.BATCH) - 1) / (LANES / 2);
    for (Lattice lattice : span.lattices()) {
      architecture.checkRunsOn(span.usualLattice(), lattice);
      architecture.checkTrainsOn(lattice);
      architecture.checkFits(lattice, true, Math.min(threads, mostBlocks));
    }
  }

  /** Checks the request, and settles the model: a new one, or {@code start} to train further. */
  public static Training plan(
      Ensemble data, Settings settings, @Nullable TrainedModel start, long seed, int threads) {
    return plan(TrainingData.of(List.of(data)), settings, start, seed, threads);
  }

  /** The same for one ensemble or several. */
  public static Training plan(
      TrainingData data, Settings settings, @Nullable TrainedModel start, long seed, int threads) {
    if (start != null) {
      WarmStart.check(start, data.home(), settings);
    }
    if (!data.ensembles().stream().allMatch(StoredEnsemble::hasForces)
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
    Descent.Budget budget =
        new Descent.Budget(
            settings.find(TrainingSettings.UPDATES).orElse(0),
            settings.find(TrainingSettings.MINUTES).orElse(0.0));
    Descent descent = new Descent(budget, from.seconds(), progress, interval);
    Adam adam = from.optimiser();
    try (Workers team = new Workers(threads)) {
      LossCurve curve =
          polishShare < 1 && from.polish().isEmpty()
              ? descent.run(
                  matching(from, team),
                  0,
                  spent -> spent / (1 - polishShare),
                  from.curve(),
                  (now, seconds) ->
                      checkpoints.accept(
                          new Checkpoint(adam, from.axes(), now, seconds, Optional.empty())))
              : from.curve();
      List<Warning> warnings = warnings(curve);
      if (polishShare == 0) {
        return model(adam.values(), adam, curve, Optional.empty(), warnings);
      }
      Checkpoint.Polish state = from.polish().orElse(Checkpoint.Polish.from(adam.values(), 0));
      Polishing polishing = new Polishing(noises, architecture, state, seed, team);
      LossCurve variances =
          descent.run(
              polishing,
              adam.updates(),
              spent -> (spent - 1) / polishShare + 1,
              state.curve(),
              (now, seconds) ->
                  checkpoints.accept(
                      new Checkpoint(
                          adam, firstAxes(), curve, seconds, Optional.of(polishing.state(now)))));
      polishing.note().ifPresent(warnings::add);
      TrainingRecord.Polish polish =
          polishing.judge(
              variances,
              data.heldOut(),
              adam.values(),
              before
                  .flatMap(TrainingRecord::polish)
                  .map(TrainingRecord.Polish::sitesSeen)
                  .orElse(0L));
      float[] better = polish.isKept() ? state.optimiser().values() : adam.values();
      return model(better, adam, curve, Optional.of(polish), warnings);
    }
  }

  private TrainedModel model(
      float[] weights,
      Adam matched,
      LossCurve curve,
      Optional<TrainingRecord.Polish> polish,
      List<Warning> warnings) {
    int batch = BatchGradient.batch(architecture, settings);
    long sitesSeen =
        before.map(TrainingRecord::sitesSeen).orElse(0L)
            + (long) matched.updates() * batch * data.meanVolume();
    double rate = settings.get(TrainingSettings.LEARNING_RATE);
    return new TrainedModel(
        noises,
        architecture,
        weights,
        new TrainingRecord(
            seed,
            data.fields(),
            matched.updates(),
            batch,
            rate,
            sitesSeen,
            curve.points(),
            polish,
            warnings));
  }

  private Parameters layout() {
    return architecture.layout(noises.home().chart().view(), data.home().lattice());
  }

  private Parameters terms() {
    return layout().repeated(data.span().terms());
  }

  private float[] firstAxes() {
    Optimiser optimiser = settings.find(TrainingSettings.OPTIMISER).orElse(Optimiser.ADAM);
    return optimiser == Optimiser.SOAP ? Soap.firstState(terms()) : new float[0];
  }

  /** The same request may have meant another network to the release that began it. */
  private boolean fits(Checkpoint resumed) {
    return resumed.optimiser().values().length == firstWeights.length
        && resumed.axes().length == firstAxes().length;
  }

  private GradientDescent matching(Checkpoint from, Workers team) {
    return new GradientDescent(
        new BatchGradient(data, noises, architecture, settings, seed, team),
        from.optimiser(),
        // Adam would move every term alike, and the high degrees would add mostly noise.
        new Soap(terms(), from.axes(), data.span().largest()),
        settings.get(TrainingSettings.LEARNING_RATE),
        settings.get(TrainingSettings.CONSTANT_RATE));
  }

  private List<Warning> warnings(LossCurve curve) {
    List<Warning> warnings = new ArrayList<>(data.doubts(architecture, threads));
    curve.doubt().ifPresent(warnings::add);
    data.scarcity().ifPresent(warnings::add);
    return warnings;
  }
}
