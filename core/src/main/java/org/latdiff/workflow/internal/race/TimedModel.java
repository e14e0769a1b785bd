package org.latdiff.workflow.internal.race;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.latdiff.Progress;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.training.BatchGradient;
import org.latdiff.diffusion.internal.training.Design;
import org.latdiff.diffusion.internal.training.Polishing;
import org.latdiff.diffusion.internal.training.TrainingData;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.mcmc.internal.TimedChains.Rate;
import org.latdiff.network.internal.descent.Checkpoint;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;

/** What a model costs and gives, in the processor time of one thread. */
final class TimedModel {
  private static final double WARM_UP_SECONDS = 2;

  /** The draws that are checked. The solver's usual steps are chosen for half as many. */
  private static final int MOST_CHECKED = 1 << 15;

  record Result(Contender contender, double ess) {}

  private TimedModel() {}

  /**
   * Samples with default settings for about this many seconds. Each observable pays for the draws,
   * their action, and its own measurement.
   */
  static Result race(TrainedModel model, Theory theory, double seconds, long seed, int threads) {
    SamplingJob job =
        SamplingJob.plan(
            model, theory, Settings.NONE, Integer.MAX_VALUE, seed, threads, Progress.SILENT);
    List<Observable> observables = theory.observables();
    Measurements measurements = new Measurements(theory, observables);
    WeightedSums sums = new WeightedSums(measurements.count());
    EnsembleJob.Worker worker = job.worker();
    List<ReverseProcess.Draw> batch = new ArrayList<>();
    warmUp(() -> worker.compute(0, 0, null, (index, field, logQ) -> {}), seconds);
    List<double[]> rows = new ArrayList<>();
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
        double[] row = measurements.row(field);
        sums.add(-action - draw.logQ(), row);
        if (rows.size() < MOST_CHECKED) {
          rows.add(
              DoubleStream.concat(Arrays.stream(row), DoubleStream.of(action, draw.logQ()))
                  .toArray());
        }
        last = field;
      }
      batch.clear();
    }
    int draws = job.start(parts);
    Map<String, Rate> rates = new LinkedHashMap<>();
    for (Observable observable : observables) {
      double count = sums.independentCount(measurements.of(observable));
      double rate = count / (spent + draws * measurements.seconds(observable, last));
      rates.put(observable.name(), new Rate(rate, Double.isNaN(rate)));
    }
    // Each draw adds 1 / ESS − 1 to the relative variance of Z.
    rates.put(Findings.LOG_Z, new Rate(draws / spent / (1 / sums.ess() - 1), false));
    Summary summary = Recorded.summary(theory, job.provenance(), observables, rows);
    int steps = ((SamplingPlan) job.provenance().plan()).steps();
    String remark =
        Text.format(
            "%s draws a second by %d steps, ESS %.3f, log Z %s",
            Contender.shown(draws / spent), steps, sums.ess(), summary.logZ().orElseThrow());
    Findings findings = Findings.of(summary, job.provenance().warnings());
    return new Result(new Contender("model", "model", rates, findings, remark), sums.ess());
  }

  /**
   * What the model's whole training would take here, from the time of a few updates on these
   * fields.
   */
  static double trainingSeconds(TrainedModel model, Ensemble fields, double seconds) {
    TrainingRecord past = model.training();
    Settings usual = Design.completeFor(model.architecture(), Settings.NONE, fields.theory());
    float[] weights = model.weights();
    try (Workers team = new Workers(1)) {
      BatchGradient batches =
          new BatchGradient(
              TrainingData.of(List.of(fields)),
              model.noises(),
              model.architecture(),
              usual,
              0,
              team);
      Runnable update = () -> batches.evaluate(0, weights, new float[weights.length]);
      warmUp(update, seconds);
      int batch = BatchGradient.batch(model.architecture(), usual);
      double total = warmUp(update, seconds / 4) / batch * (double) past.sitesSeen();
      for (TrainingRecord.Polish polish : past.polish().stream().toList()) {
        Checkpoint.Polish state = Checkpoint.Polish.from(weights, polish.steps());
        Polishing polishing = new Polishing(model.noises(), model.architecture(), state, 0, team);
        double step = warmUp(() -> polishing.step(0), seconds);
        total += step / Polishing.BATCH * (double) polish.sitesSeen();
      }
      return total / fields.theory().lattice().volume();
    }
  }

  /** Repeats some work while the compiler gets to it, and returns the time of one repeat. */
  static double warmUp(Runnable work, double most) {
    double start = CpuClock.seconds();
    int repeats = 0;
    do {
      work.run();
      repeats++;
    } while (CpuClock.seconds() - start < Math.min(most, WARM_UP_SECONDS));
    return (CpuClock.seconds() - start) / repeats;
  }
}
