package org.latdiff.paper.internal;

import java.util.List;
import java.util.function.IntFunction;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.Divergence;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.report.internal.figure.Series;
import org.latdiff.theory.Observable;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;

/** Follows draws along the ODE by RK4, and stops at evenly spaced times, both ends included. */
final class ReverseStops {
  /** Takes fields on their way, from several threads at once. */
  @FunctionalInterface
  interface Watcher {
    /** Takes one draw at one of the stops, counted from the prior. */
    void see(int stop, int draw, double[] field);
  }

  private ReverseStops() {}

  /** The observable at each stop, on each draw. */
  static double[][] measure(
      Lab lab, TrainedModel model, int stops, int draws, Watcher watcher, Observable observable) {
    double[][] values = new double[stops][draws];
    double[] times = Series.range(1, 0, stops);
    int steps = Math.max(1, Math.min(lab.budget().steps(), 128) / 4 / (stops - 1));
    lab.findings().spent(Text.format("%d draws by %d steps of rk4", draws, steps * (stops - 1)));
    try (Workers team = new Workers(lab.threads())) {
      IntFunction<ReverseProcess> processes =
          team.perMember(() -> ReverseProcess.of(model, model.theory()));
      int size = processes.apply(0).batch();
      team.forEach(
          (draws + size - 1) / size,
          (member, part) -> {
            int first = part * size;
            ReverseProcess.Batch batch =
                processes.apply(member).start(lab.seed(), SamplingJob.PURPOSE, first);
            for (int stop = 0; stop < stops; stop++) {
              if (stop > 0) {
                batch.flow(
                    RungeKutta.RK4,
                    TimeGrid.even(times[stop - 1], times[stop], steps),
                    Divergence.NONE);
              }
              List<ReverseProcess.Draw> fields = batch.draws();
              for (int draw = first; draw < Math.min(first + size, draws); draw++) {
                double[] field = Sums.widened(fields.get(draw - first).field());
                values[stop][draw] = observable.measurements().get(0).of(model.theory(), field);
                watcher.see(stop, draw, field);
              }
            }
          });
    }
    return values;
  }
}
