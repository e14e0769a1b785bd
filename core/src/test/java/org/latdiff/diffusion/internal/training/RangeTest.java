package org.latdiff.diffusion.internal.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.latdiff.Checks;
import org.latdiff.Progress;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.network.internal.descent.Checkpoint;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;

class RangeTest {
  private static final Lattice LATTICE = Lattice.of(3, 3);

  /** The free field, whose log Z is known, at two couplings on two lattices. */
  private static final List<Ensemble> DATA =
      Stream.of(
              free(0.1), free(0.4), free(0.1).on(Lattice.of(2, 2)), free(0.4).on(Lattice.of(2, 2)))
          .map(theory -> Hmc.of(theory).threads(1).generate(512, 1))
          .toList();

  private static final TrainedModel MODEL = train(DATA, budget(330, 0.1), null, 1);

  private static Theory free(double kappa) {
    return Phi4.of(LATTICE, kappa, 0);
  }

  private static Settings budget(int updates, double polish) {
    return Settings.NONE
        .with(TrainingSettings.UPDATES, updates)
        .with(TrainingSettings.POLISH, polish)
        .with(TrainingSettings.BATCH, 64);
  }

  private static TrainedModel train(
      List<Ensemble> data, Settings settings, @Nullable TrainedModel start, int threads) {
    return Training.plan(TrainingData.of(data), settings, start, 1, threads).run(Progress.SILENT);
  }

  @Test
  void itIsGoodWhereItSawNoData() {
    Ensemble drawn = Sampler.of(MODEL, Map.of("kappa", 0.27)).threads(1).draw(1024, 2);
    Analysis analysis = Analysis.of(drawn);

    assertThat(drawn.theory()).hasToString(free(0.27).toString());
    assertThat(analysis.ess().orElseThrow()).isGreaterThan(0.9);
    Checks.assertAgrees(
        "log Z", analysis.logZ().orElseThrow(), free(0.27).exactLogZ().orElseThrow(), 0.02);
    assertThat(MODEL.range()).isEqualTo(Map.of("kappa", List.of(0.1, 0.4)));
  }

  @Test
  void atOnePointItIsAnOrdinaryModel() {
    Model ordinary = MODEL.at(free(0.3));

    assertThat(ordinary.range()).isEmpty();
    assertThat(ordinary.parameterCount()).isEqualTo(MODEL.layout().size());
    Checks.assertSameFields(
        Sampler.of(ordinary).steps(4).draw(3, 1),
        Sampler.of(MODEL, Map.of("kappa", 0.3)).steps(4).draw(3, 1),
        3);
  }

  @Test
  void itRefusesWhatItDoesNotCover() {
    Checks.assertRefused(() -> Sampler.of(MODEL), "kappa from 0.1 to 0.4", "`at` kappa=");
    Checks.assertRefused(() -> Sampler.of(MODEL, Map.of("kappa", 0.41)), "outside");
    Checks.assertRefused(
        () -> Sampler.of(MODEL, Map.of("kappa", 0.2, "lambda", 1.0)), "lambda = 1");
    Checks.assertRefused(() -> Sampler.of(MODEL, Map.of("kapa", 0.2)), "kappa");
    Checks.assertRefused(() -> MODEL.at(free(0.05)), "does not cover");
  }

  @Test
  void ensemblesMustMarkOutARangeOfOneTheory() {
    Ensemble gauge = Hmc.of(U1.of(LATTICE, 1)).threads(1).generate(8, 1);
    Checks.assertRefused(() -> TrainingData.of(List.of(DATA.get(0), gauge)), "one action");
    Checks.assertRefused(() -> TrainingData.of(List.of(gauge, gauge)), "no range");
  }

  /** At a rate near zero, a training that starts from it leaves it as it is. */
  @Test
  void aNarrowerSpanStartsFromTheSameModel() {
    Settings still = budget(1, 0).with(TrainingSettings.LEARNING_RATE, 1e-12);
    for (List<Ensemble> data : List.of(DATA.subList(0, 2), DATA.subList(1, 2))) {
      TrainedModel start = MODEL.at(free(0.4));
      TrainedModel next = train(data, still, MODEL, 1).at(free(0.4));

      assertThat(next.weights()).containsExactly(start.weights(), within(1e-4f));
      assertThat(next.process().spread()).isCloseTo(start.process().spread(), within(1e-9));
    }
  }

  @Test
  void threadsAndInterruptionsChangeNothing() {
    Settings settings = budget(20, 0.3);
    TrainedModel whole = train(DATA, settings, null, 2);
    for (int saves : new int[] {5, 16}) {
      List<Checkpoint> states = new ArrayList<>();
      assertThatThrownBy(
              () ->
                  Training.plan(TrainingData.of(DATA), settings, null, 1, 1)
                      .run(
                          null,
                          Progress.SILENT,
                          Duration.ZERO,
                          state -> {
                            states.add(state);
                            if (states.size() == saves) {
                              throw new IllegalStateException("stopped");
                            }
                          }))
          .hasMessage("stopped");
      TrainedModel resumed =
          Training.plan(TrainingData.of(DATA), settings, null, 1, 3)
              .run(states.get(saves - 1), Progress.SILENT, Duration.ofDays(1), state -> {});

      assertThat(resumed.weights()).isEqualTo(whole.weights());
      assertThat(resumed.training()).isEqualTo(whole.training());
    }
  }
}
