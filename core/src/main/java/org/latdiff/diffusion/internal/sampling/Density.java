package org.latdiff.diffusion.internal.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.SamplingSettings.Trace;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Workers;

/**
 * log q of fields that the model need not have drawn.
 *
 * @param processes the reverse process of each member of the team
 */
public record Density(
    NoiseProcess process, Solver solver, Workers team, IntFunction<ReverseProcess> processes) {
  private static final int TRIAL_FIELDS = 32;

  /** Beyond this distance from the others in log w, a field needs only a small relative error. */
  private static final double FAR = 3;

  /** For a model on one of its lattices. */
  public Density(TrainedModel model, Theory theory, Settings settings, Workers team) {
    this(
        model.process(),
        SamplingPlan.solverFor(model.architecture(), settings),
        team,
        team.perMember(() -> ReverseProcess.of(model, theory)));
    if (settings.find(SamplingSettings.SOLVER).orElse(null) == Solver.EULER_MARUYAMA
        || settings.find(SamplingSettings.TRACE).orElse(null) == Trace.HUTCHINSON) {
      throw new BadInputException(
          "log q of a given field needs the flow and its exact trace; leave out `solver` and"
              + " `trace`");
    }
  }

  /**
   * The solver's error on a few of some fields: at the steps of the settings, or at the fewest that
   * make it small.
   */
  public SolverError error(
      int count, IntFunction<double[]> fields, IntToDoubleFunction actions, Settings settings) {
    int trials = Math.min(count, TRIAL_FIELDS);
    // A lone field is tried twice, so that there is a spread.
    int[] chosen =
        LongStream.range(0, Math.max(2, trials))
            .mapToInt(n -> (int) (n % trials * count / trials))
            .toArray();
    List<double[]> trial = Arrays.stream(chosen).mapToObj(fields).toList();
    double[] typical = {Double.NaN};
    Richardson check =
        new Richardson(
            RungeKutta.of(solver),
            Richardson.LEAST_SPREAD,
            steps -> {
              // On the theory's fields it is the mean of 1/w that gives Z.
              double[] logs = logQ(trial.size(), trial::get, steps, Progress.SILENT);
              Arrays.setAll(logs, i -> logs[i] + actions.applyAsDouble(chosen[i]));
              if (!Double.isFinite(typical[0])) {
                typical[0] = Arrays.stream(logs).sorted().toArray()[3 * logs.length / 4];
              }
              return Arrays.stream(logs).map(log -> compressed(log - typical[0])).toArray();
            });
    return check.at(settings.find(SamplingSettings.STEPS).orElseGet(check::fewestSufficientSteps));
  }

  private static double compressed(double x) {
    return Math.abs(x) < FAR ? x : Math.copySign(FAR * (1 + StrictMath.log(Math.abs(x) / FAR)), x);
  }

  /** log q of each field, or a failure if the flow of one turns NaN. */
  public double[] finiteLogQ(
      int count, IntFunction<double[]> fields, int steps, Progress progress) {
    double[] logQ = logQ(count, fields, steps, progress);
    for (int i = 0; i < count; i++) {
      if (!Double.isFinite(logQ[i])) {
        throw SolverError.diverged("log q of field " + i, steps);
      }
    }
    return logQ;
  }

  /** The same, with NaN for such a field. */
  public double[] logQ(int count, IntFunction<double[]> fields, int steps, Progress progress) {
    double[] logQ = new double[count];
    int batch = processes.apply(0).batch();
    TimeGrid grid = TimeGrid.of(process, solver, steps);
    long[] done = {0};
    team.forEach(
        (count - 1) / batch + 1,
        (member, part) -> {
          int first = part * batch;
          List<double[]> some =
              IntStream.range(first, first + Math.min(batch, count - first))
                  .mapToObj(fields)
                  .toList();
          double[] found = processes.apply(member).logQ(some, RungeKutta.of(solver), grid);
          System.arraycopy(found, 0, logQ, first, found.length);
          synchronized (done) {
            done[0] += found.length;
            progress.advance("computing log q", done[0], count);
          }
        });
    return logQ;
  }
}
