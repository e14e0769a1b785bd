package org.latdiff.diffusion;

import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.diffusion.internal.training.TrainingData;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Net;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;

/** Trains a symmetric diffusion model by force-guided score matching. Instances are immutable. */
public final class Trainer {
  private final Theory theory;
  private final Settings settings;
  private final int threads;
  private final Progress progress;

  private Trainer(Theory theory, Settings settings, int threads, Progress progress) {
    this.theory = theory;
    this.settings = settings;
    this.threads = threads;
    this.progress = progress;
  }

  /** A trainer with the usual network and budget, on all cores. */
  public static Trainer of(Theory theory) {
    return new Trainer(theory, Settings.NONE, Workers.allCores(), Progress.SILENT);
  }

  /** Trains for this many updates. The same data and seed then give the same model. */
  public Trainer updates(int count) {
    return with(Settings.NONE.with(TrainingSettings.UPDATES, count));
  }

  /** Trains for this long, so the model depends on the machine's speed. */
  public Trainer minutes(double minutes) {
    return with(Settings.NONE.with(TrainingSettings.MINUTES, minutes));
  }

  /** Uses the local network with this many channels and residual layers. */
  public Trainer localNetwork(int width, int depth) {
    return with(
        Settings.NONE
            .with(TrainingSettings.NET, Net.LOCAL)
            .with(TrainingSettings.WIDTH, width)
            .with(TrainingSettings.DEPTH, depth));
  }

  /** Takes any of the {@link TrainingSettings}, such as those of the paper's networks. */
  public Trainer with(Settings more) {
    return new Trainer(
        theory, settings.with(Defaults.among(more, TrainingSettings.ALL)), threads, progress);
  }

  /** Uses this many threads. With a budget in updates, the result does not depend on it. */
  public Trainer threads(int count) {
    return new Trainer(theory, settings, Require.positive("threads", count), progress);
  }

  /** Reports to this listener. */
  public Trainer progress(Progress listener) {
    return new Trainer(theory, settings, threads, listener);
  }

  /**
   * Trains on an unweighted ensemble of this theory.
   *
   * @throws org.latdiff.NumericalException if the loss stops being finite
   */
  public Model fit(Ensemble data, long seed) {
    if (!Theories.same(theory, data.theory())) {
      throw new BadInputException(
          Text.format(
              "the ensemble is of %s, not %s; give one of the trainer's theory",
              Theories.describeAgainst(data.theory(), theory), Theories.describe(theory)));
    }
    return Training.plan(data, settings, null, seed, threads).run(progress);
  }

  /**
   * Trains one model for the whole range of some ensembles of this theory, which differ in one or
   * two couplings or in their extents.
   */
  public Model fit(List<? extends Ensemble> data, long seed) {
    TrainingData all = TrainingData.of(data);
    if (!Theories.differOnlyInPoint(theory, data.get(0).theory())) {
      throw new BadInputException(
          Text.format(
              "the ensembles are of %s, not %s; give those of the trainer's theory",
              Theories.describe(data.get(0).theory()), Theories.describe(theory)));
    }
    return Training.plan(all, settings, null, seed, threads).run(progress);
  }
}
