package org.latdiff.diffusion.internal.sampling;

import java.util.stream.IntStream;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Sums;

/** A few draws that tell whether a model is good enough for a theory, before any job is planned. */
public final class Trial {
  private static final int DRAWS = 64;

  /** Enough for the stiffest of the shipped models. */
  private static final int STEPS = 32;

  private Trial() {}

  /** The ESS that log-normal weights of their variance would have; 0 if the flow blows up. */
  public static double ess(TrainedModel model, Theory theory) {
    ReverseProcess process = ReverseProcess.of(model, theory);
    Solver solver = SamplingPlan.solverFor(model.architecture(), Settings.NONE);
    TimeGrid grid = TimeGrid.of(model.process(), solver, STEPS);
    double[] logWeights =
        IntStream.range(0, DRAWS / process.batch())
            .mapToObj(block -> process.start(0, "trial", (long) block * process.batch()))
            .map(batch -> batch.flow(RungeKutta.of(solver), grid, process.divergence(0)))
            .flatMap(batch -> batch.draws().stream())
            .mapToDouble(draw -> draw.logWeight(theory))
            .toArray();
    double spread = Sums.spread(logWeights);
    return Double.isFinite(spread) ? StrictMath.exp(-spread * spread) : 0;
  }
}
