package org.latdiff.bench;

import java.util.List;
import java.util.function.IntFunction;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.io.ModelFiles;
import org.latdiff.io.internal.store.ShippedModels;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.Phi4;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Workers;

/** Steady rates of sampling and training, in wall time once the compiler has finished. */
final class Rates {
  private static final double WARM_UP = 4;
  private static final double SECONDS = 6;

  private Rates() {}

  static TrainedModel shipped(String name) {
    return TrainedModel.of(ModelFiles.shipped(name));
  }

  static SamplingJob usualJob(TrainedModel model) {
    return SamplingJob.plan(
        model,
        model.theory(),
        Settings.NONE,
        Integer.MAX_VALUE,
        1,
        Workers.allCores(),
        Progress.SILENT);
  }

  /** Draws a second. */
  static double draws(SamplingJob job, int threads) {
    try (Workers team = new Workers(threads)) {
      IntFunction<EnsembleJob.Worker> workers = team.perMember(job::worker);
      double[] rates = new double[threads];
      team.forEach(
          threads,
          (member, part) ->
              rates[part] =
                  job.start(1)
                      * perSecond(
                          () ->
                              workers
                                  .apply(member)
                                  .compute(
                                      part, job.start(part), null, (index, field, logQ) -> {})));
      return Sums.total(rates);
    }
  }

  /**
   * Effective samples a second of a shipped model on one thread, with the steps that it chooses.
   */
  static double effective(String name) {
    return ShippedModels.ess(name) * draws(usualJob(shipped(name)), 1);
  }

  private static double perSecond(Runnable work) {
    repeat(work, WARM_UP);
    return repeat(work, SECONDS);
  }

  private static double repeat(Runnable work, double seconds) {
    long start = System.nanoTime();
    int repeats = 0;
    do {
      work.run();
      repeats++;
    } while (System.nanoTime() - start < 1e9 * seconds);
    return repeats * 1e9 / (double) (System.nanoTime() - start);
  }

  /** Updates a second, on φ⁴ with this extent. */
  static double updates(int extent, Settings settings, int threads) {
    Ensemble data = Hmc.of(Phi4.of(Lattice.of(extent, extent), 0.67, 0.5)).generate(1024, 1);
    double rate = 0;
    for (double seconds : List.of(WARM_UP, SECONDS)) {
      rate =
          Training.plan(
                      data, settings.with(TrainingSettings.MINUTES, seconds / 60), null, 1, threads)
                  .run(Progress.SILENT)
                  .training()
                  .updates()
              / seconds;
    }
    return rate;
  }
}
