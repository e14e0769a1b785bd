package org.latdiff.diffusion.internal.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.Checks;
import org.latdiff.Progress;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.network.internal.descent.Checkpoint;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

class PolishingTest {
  private static Settings budget(int updates, double polish) {
    return Settings.NONE
        .with(TrainingSettings.UPDATES, updates)
        .with(TrainingSettings.POLISH, polish)
        .with(TrainingSettings.WIDTH, 8);
  }

  private static TrainedModel train(Ensemble data, Settings settings, int threads) {
    return Training.plan(data, settings, null, 1, threads).run(Progress.SILENT);
  }

  static Stream<Theory> theories() {
    return Stream.of(
        SuN.of(2, Lattice.of(4, 4), 2.7),
        SuN.of(3, Lattice.of(3, 3), 5),
        Phi4.of(Lattice.of(3, 3), 0.3, 0));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("theories")
  void itRaisesTheEssAndKeepsLogZ(Theory theory) {
    TrainedModel model = train(Hmc.of(theory).generate(1024, 1), budget(200, 0.25), 2);
    TrainingRecord.Polish polish = model.training().polish().orElseThrow();
    assertThat(polish.updates()).isEqualTo(50);
    assertThat(1 - polish.essAfter()).isLessThan((1 - polish.essBefore()) / 2);

    Analysis draws = Analysis.of(Sampler.of(model).draw(1024, 2));
    Estimate logZ = draws.logZ().orElseThrow();
    Checks.assertAgrees("log Z", logZ, theory.exactLogZ().orElseThrow(), 0.02);
    assertThat(draws.ess().orElseThrow()).isGreaterThan(polish.essBefore());
  }

  @ParameterizedTest
  @EnumSource(names = {"UNET", "MLP"})
  void thePapersNetworksArePolishedToo(TrainingSettings.Net net) {
    Settings settings =
        Settings.NONE
            .with(TrainingSettings.UPDATES, 120)
            .with(TrainingSettings.POLISH, 0.2)
            .with(TrainingSettings.NET, net);
    Settings small =
        net == TrainingSettings.Net.MLP
            ? settings.with(TrainingSettings.WIDTH, 8)
            : settings.with(TrainingSettings.WIDTHS, List.of(4));
    TrainingRecord.Polish polish =
        train(Hmc.of(Phi4.of(Lattice.of(2, 2), 0.3, 0.5)).generate(1024, 1), small, 2)
            .training()
            .polish()
            .orElseThrow();
    assertThat(polish.essAfter()).isGreaterThan(polish.essBefore());
  }

  /**
   * At a fixed field, log w changes by as much as log q falls, and the flow run forwards gives
   * that.
   */
  @Test
  void theGradientIsThatOfLogQAtTheEndPoint() {
    Theory theory = SuN.of(3, Lattice.of(4, 4), 3);
    TrainedModel model = train(Hmc.of(theory).generate(256, 1), budget(40, 0), 2);
    TimeGrid grid = TimeGrid.even(1, 0, 8);
    Parameters byLane = Parameters.byLane();
    ScoreNetwork copy =
        model
            .architecture()
            .build(
                model.process().chart().view(), theory.lattice(), model.process().scale(), byLane);
    byLane.load(model.weights());
    Rng random = Rng.of(1, "direction", 0);
    List<double[]> fields =
        ReverseProcess.of(model, theory)
            .start(1, "test", 0)
            .differentiate(copy, grid, random)
            .draws()
            .stream()
            .map(draw -> Sums.widened(draw.field()))
            .toList();
    float[][] gradients = byLane.takeSampleGradients(fields.size());

    double[] change = Checks.gaussians(model.parameterCount(), random);
    double[] slopes = new double[fields.size()];
    for (double h : new double[] {1e-3, -1e-3}) {
      float[] moved = model.weights().clone();
      for (int i = 0; i < moved.length; i++) {
        moved[i] += (float) (h * change[i]);
      }
      TrainedModel other =
          new TrainedModel(model.process(), model.architecture(), moved, model.training());
      Sums.addScaled(
          -1 / (2 * h),
          ReverseProcess.of(other, theory).logQ(fields, RungeKutta.RK4, grid),
          slopes);
    }
    assertThat(
            Arrays.stream(gradients)
                .mapToDouble(row -> Sums.dot(Sums.widened(row), change))
                .toArray())
        .containsExactly(slopes, within(0.02 * Sums.spread(slopes)));
  }

  @Test
  void threadsAndInterruptionsChangeNothing() {
    Ensemble data = Hmc.of(SuN.of(2, Lattice.of(3, 3), 2)).generate(256, 1);
    Settings settings = budget(30, 0.5);
    List<Checkpoint> stops = new ArrayList<>();
    assertThatThrownBy(
            () ->
                Training.plan(data, settings, null, 1, 1)
                    .run(
                        null,
                        Progress.SILENT,
                        Duration.ZERO,
                        state -> {
                          if (state.polish().filter(polish -> polish.updates() == 7).isPresent()) {
                            stops.add(state);
                            throw new IllegalStateException("stopped");
                          }
                        }))
        .hasMessage("stopped");
    TrainedModel resumed =
        Training.plan(data, settings, null, 1, 3)
            .run(stops.get(0), Progress.SILENT, Duration.ofDays(1), state -> {});
    TrainedModel whole = train(data, settings, 2);
    assertThat(resumed.weights()).isEqualTo(whole.weights());
    assertThat(resumed.training()).isEqualTo(whole.training());
  }
}
