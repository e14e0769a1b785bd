package org.latdiff.paper.internal;

import java.util.List;
import java.util.function.IntFunction;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.Divergence;
import org.latdiff.diffusion.internal.flow.ProbabilityFlow;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.internal.network.score.ScoreNetwork;
import org.latdiff.internal.util.Sums;
import org.latdiff.internal.util.Workers;

/** Looks inside a model, for figures. */
public final class Inspection {
  /** Takes fields on their way, from several threads at once. */
  @FunctionalInterface
  public interface Watcher {
    /** Takes one draw at one of the stops, counted from the prior. */
    void see(int stop, int draw, double[] field);
  }

  private Inspection() {}

  /** The learned score of a real field, in the field's own units, at each of some fields. */
  public static double[][] scores(TrainedModel model, double t, double[][] fields) {
    ScoreNetwork network = model.network(model.theory().lattice());
    int size = model.theory().fieldSize();
    double spread = model.process().spread();
    ProbabilityFlow flow = new ProbabilityFlow(model.process(), network);
    double[][] x = new double[network.batch()][size];
    double[][] batch = new double[network.batch()][size];
    double[][] scores = new double[fields.length][size];
    for (int first = 0; first < fields.length; first += x.length) {
      int count = Math.min(x.length, fields.length - first);
      for (int i = 0; i < count; i++) {
        Sums.scale(1 / spread, fields[first + i], x[i]);
      }
      flow.score(t, x, batch);
      for (int i = 0; i < count; i++) {
        Sums.scale(1 / spread, batch[i], scores[first + i]);
      }
    }
    return scores;
  }

  /** Follows draws along the ODE by RK4, stopping at the prior and at each of the falling times. */
  public static void follow(
      TrainedModel model,
      double[] stops,
      int stepsBetween,
      int draws,
      long seed,
      int threads,
      Watcher watcher) {
    try (Workers team = new Workers(threads)) {
      IntFunction<ReverseProcess> processes =
          team.perMember(() -> ReverseProcess.of(model, model.theory()));
      int size = processes.apply(0).batch();
      team.forEach(
          (draws + size - 1) / size,
          (member, part) -> {
            int first = part * size;
            ReverseProcess.Batch batch =
                processes.apply(member).start(seed, SamplingJob.PURPOSE, first);
            double now = 1;
            for (int stop = 0; stop < stops.length; stop++) {
              if (stops[stop] < now) {
                batch.flow(
                    RungeKutta.RK4, TimeGrid.even(now, stops[stop], stepsBetween), Divergence.NONE);
                now = stops[stop];
              }
              List<ReverseProcess.Draw> fields = batch.draws();
              for (int i = 0; i < Math.min(size, draws - first); i++) {
                watcher.see(stop, first + i, Sums.widened(fields.get(i).field()));
              }
            }
          });
    }
  }
}
