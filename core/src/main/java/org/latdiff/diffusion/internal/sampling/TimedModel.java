package org.latdiff.diffusion.internal.sampling;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.training.BatchGradient;
import org.latdiff.diffusion.internal.training.Checkpoint;
import org.latdiff.diffusion.internal.training.Design;
import org.latdiff.diffusion.internal.training.Polishing;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Workers;

/** What a model costs and gives, in the processor time of one thread. */
public final class TimedModel {
  private static final double WARM_UP_SECONDS = 2;

  /**
   * What the sampler achieved.
   *
   * @param rates independent samples a second, by observable; NaN if the draws never varied
   */
  public record Result(
      Map<String, Double> rates,
      int draws,
      double drawsPerSecond,
      double ess,
      Estimate logZ,
      int steps) {}

  private TimedModel() {}

  /**
   * Samples with default settings for about this many seconds. Each observable pays for the draws,
   * their action, and its own measurement.
   */
  public static Result race(
      TrainedModel model, Theory theory, double seconds, long seed, int threads) {
    SamplingJob job =
        SamplingJob.plan(
            model, theory, Settings.NONE, Integer.MAX_VALUE, seed, threads, Progress.SILENT);
    List<Observable> observables = theory.observables();
    Measurements measurements = new Measurements(theory, observables);
    WeightedSums sums = new WeightedSums(measurements.count());
    EnsembleJob.Worker worker = job.worker();
    List<ReverseProcess.Draw> batch = new ArrayList<>();
    warmUp(() -> worker.compute(0, 0, null, (index, field, logQ) -> {}), seconds);
    double spent = 0;
    int parts = 0;
    double[] last = Spaces.of(theory).cold();
    while (spent < seconds && parts < job.parts()) {
      spent -= CpuClock.seconds();
      worker.compute(
          parts,
          job.start(parts++),
          null,
          (index, field, logQ) -> batch.add(new ReverseProcess.Draw(field, logQ)));
      spent += CpuClock.seconds();
      for (ReverseProcess.Draw draw : batch) {
        double[] field = Sums.widened(draw.field());
        spent -= CpuClock.seconds();
        double action = theory.action(field);
        spent += CpuClock.seconds();
        sums.add(-action - draw.logQ(), measurements.row(field));
        last = field;
      }
      batch.clear();
    }
    Map<String, Double> rates = new LinkedHashMap<>();
    for (Observable observable : observables) {
      double count = sums.independentCount(measurements.of(observable));
      rates.put(
          observable.name(),
          count / (spent + job.start(parts) * measurements.seconds(observable, last)));
    }
    return new Result(
        rates,
        job.start(parts),
        job.start(parts) / spent,
        sums.ess(),
        sums.logMeanWeight(),
        ((SamplingPlan) job.provenance().plan()).steps());
  }

  /**
   * What the model's whole training would take here, from the time of a few updates on these
   * fields.
   */
  public static double trainingSeconds(TrainedModel model, Ensemble fields, double seconds) {
    try (Workers team = new Workers(1)) {
      BatchGradient batches =
          new BatchGradient(
              fields,
              fields.size(),
              model.process(),
              model.architecture(),
              Design.completeFor(model.architecture(), Settings.NONE, fields.theory()),
              0,
              team);
      float[] weights = model.weights();
      Runnable update = () -> batches.evaluate(0, weights, new float[weights.length]);
      warmUp(update, seconds);
      return warmUp(update, seconds / 4)
              / batches.batch()
              / fields.theory().lattice().volume()
              * (double) model.training().sitesSeen()
          + model
              .training()
              .polish()
              .map(
                  polish ->
                      polishingSeconds(model, polish.steps(), team, seconds)
                          * (double) polish.sitesSeen())
              .orElse(0.0);
    }
  }

  /** For one site of one draw. */
  private static double polishingSeconds(
      TrainedModel model, int steps, Workers team, double seconds) {
    Checkpoint.Polish state = Checkpoint.Polish.from(model.weights(), steps);
    Polishing polishing = new Polishing(model.process(), model.architecture(), state, 0, team);
    return warmUp(() -> polishing.step(0), seconds)
        / Polishing.BATCH
        / model.theory().lattice().volume();
  }

  /** Repeats some work while the compiler gets to it, and returns the time of one repeat. */
  private static double warmUp(Runnable work, double most) {
    double start = CpuClock.seconds();
    int repeats = 0;
    do {
      work.run();
      repeats++;
    } while (CpuClock.seconds() - start < Math.min(most, WARM_UP_SECONDS));
    return (CpuClock.seconds() - start) / repeats;
  }
}
