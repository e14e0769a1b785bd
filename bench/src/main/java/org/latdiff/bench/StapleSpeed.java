package org.latdiff.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.sampling.SolverError;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.network.internal.score.RowNetwork;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Text;
import org.openjdk.jmh.runner.RunnerException;

/** The speed of the staple network on one thread, which does not depend on its weights. */
final class StapleSpeed {
  private record Case(int colours, String lattice, int depth, int channels, int width, int steps) {
    String words() {
      return Text.format("%d %s %d %d %d %d", colours, lattice, depth, channels, width, steps);
    }
  }

  private StapleSpeed() {}

  /**
   * {@code LINK_PEER} may name a command that takes a case's six words, and prints another
   * sampler's draws a second.
   */
  static String report() throws RunnerException, IOException, InterruptedException {
    double peak = PeakShare.peak();
    StringJoiner text =
        new StringJoiner("\n").add("colours, lattice, depth, channels, width and steps of RK4");
    for (Case own :
        List.of(
            new Case(2, "16x16", 3, 3, 12, 6),
            new Case(3, "16x16", 3, 3, 12, 6),
            new Case(2, "4x4x4x4", 2, 2, 8, 6),
            new Case(2, "64x64", 3, 3, 12, 6),
            new Case(3, "64x64", 3, 3, 12, 6))) {
      Theory theory = SuN.of(own.colours(), Lattice.parse(own.lattice()), 1);
      TrainedModel model = untrained(own, theory);
      SamplingPlan plan =
          new SamplingPlan.Flow(
              Solver.RK4,
              new SolverError(own.steps(), 0, 0),
              Optional.empty(),
              4 * own.steps(),
              own.lattice(),
              true);
      double rate =
          Rates.draws(
              new SamplingJob(
                  model, theory, Integer.MAX_VALUE, new Provenance(plan, 1, List.of(), List.of())),
              1);
      double operations =
          4.0 * own.steps() * (double) ((RowNetwork) model.network(theory.lattice())).operations();
      String peer = theory.lattice().volume() > 256 ? null : System.getenv("LINK_PEER");
      OptionalDouble theirs =
          peer == null ? OptionalDouble.empty() : Peers.rateOf(peer + " " + own.words());
      text.add(
          Text.format(
              "%-20s %7.1f draws a second, %.1f microseconds a link, %.0f%% of peak%s",
              own.words(),
              rate,
              1e6 / rate / theory.lattice().volume() / theory.lattice().dimension(),
              100 * rate * operations / 1e9 / peak,
              theirs.isEmpty()
                  ? ""
                  : Text.format(
                      "; %.1f times the peer's %.2f",
                      rate / theirs.getAsDouble(), theirs.getAsDouble())));
    }
    return text.toString();
  }

  private static TrainedModel untrained(Case own, Theory theory) {
    int[] small = Arrays.stream(theory.lattice().extents()).map(extent -> 4).toArray();
    Settings settings =
        Settings.NONE
            .with(TrainingSettings.UPDATES, 1)
            .with(TrainingSettings.POLISH, 0.0)
            .with(TrainingSettings.DEPTH, own.depth())
            .with(TrainingSettings.CHANNELS, own.channels())
            .with(TrainingSettings.WIDTH, own.width());
    return Training.plan(Hmc.of(theory.on(Lattice.of(small))).generate(32, 1), settings, null, 1, 1)
        .run(Progress.SILENT);
  }
}
