package org.latdiff.diffusion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.Checks;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Net;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.SmallPhi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.U1;

/**
 * Small trained models against exact values. log Z tests prior, Jacobian, solver and action at
 * once.
 */
class ExactnessTest {
  /** On these lattices the coarser level is one site. */
  private static final List<Integer> WIDTHS = List.of(8, 10);

  private static Model train(Theory theory, Settings design) {
    return Trainer.of(theory).with(design).updates(1500).fit(Hmc.of(theory).generate(8192, 1), 1);
  }

  private static void assertExact(Ensemble draws, double logZ, Map<String, Double> values) {
    Analysis analysis = Analysis.reweighted(draws);
    assertThat(analysis.ess().orElseThrow()).isGreaterThan(0.5);
    // The error of log Z is √((1/ESS − 1)/N). No observable here spreads by much more than its
    // scale.
    double unit = 1 / Math.sqrt(draws.size());
    Checks.assertAgrees("log Z", analysis.logZ().orElseThrow(), logZ, unit);
    Checks.assertAgrees(analysis, values, 2 * unit);
    Checks.assertAgrees(Analysis.metropolis(draws), values, 3 * unit);
  }

  private static void assertExact(Ensemble draws) {
    assertExact(draws, draws.theory().exactLogZ().orElseThrow(), draws.theory().exactValues());
  }

  @Test
  void phi4OnTwoByTwo() {
    Model model =
        train(
            Phi4.of(Lattice.of(2, 2), 0.67, 0.5),
            Settings.NONE.with(TrainingSettings.WIDTH, 16).with(TrainingSettings.DEPTH, 2));
    SmallPhi4 exact = SmallPhi4.solve(0.67, 0.5);
    assertExact(Sampler.of(model).draw(16_384, 2), exact.logZ(), exact.values());
  }

  @Test
  void theFreeFieldInThreeDimensionsAndOnAnotherLattice() {
    Model model =
        train(
            Phi4.of(Lattice.of(3, 3, 3), 0.2, 0),
            Settings.NONE.with(TrainingSettings.WIDTH, 8).with(TrainingSettings.DEPTH, 1));
    for (Lattice lattice : List.of(Lattice.of(3, 3, 3), Lattice.of(4, 3, 5))) {
      Ensemble draws = Sampler.of(model).on(lattice).draw(2048, 2);
      // Equipartition: each mode holds half a unit of action.
      assertExact(draws, draws.theory().exactLogZ().orElseThrow(), Map.of("action_density", 0.5));
    }
  }

  @Tag("slow")
  @Test
  void u1WithShapedNoiseAndOnAnotherLattice() {
    Model model =
        train(
            U1.of(Lattice.of(4, 6), 1.5),
            Settings.NONE.with(TrainingSettings.WIDTH, 16).with(TrainingSettings.DEPTH, 1));
    assertExact(Sampler.of(model).draw(8192, 2));
    assertExact(Sampler.of(model).on(Lattice.of(7, 5)).draw(4096, 3));
  }

  @Test
  void u1WithPlainNoise() {
    Model model =
        train(
            U1.of(Lattice.of(3, 4), 1),
            Settings.NONE
                .with(TrainingSettings.WIDTH, 16)
                .with(TrainingSettings.DEPTH, 2)
                .with(TrainingSettings.NOISE, Noise.PLAIN));
    assertExact(Sampler.of(model).draw(8192, 2));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"UNET, VE", "MLP, VP", "LOCAL, VE", "UNET, COSINE"})
  void anyNetworkGoesWithAnyNoise(Net net, Noise noise) {
    Settings design =
        Settings.NONE.with(TrainingSettings.NET, net).with(TrainingSettings.NOISE, noise);
    design = net == Net.UNET ? design.with(TrainingSettings.WIDTHS, WIDTHS) : design;
    SmallPhi4 exact = SmallPhi4.solve(0.67, 0.5);
    assertExact(
        Sampler.of(train(Phi4.of(Lattice.of(2, 2), 0.67, 0.5), design)).draw(4096, 2),
        exact.logZ(),
        exact.values());
  }

  @Tag("slow")
  @Test
  void theGaugeInvariantUnet() {
    Settings design =
        Settings.NONE.with(TrainingSettings.NET, Net.UNET).with(TrainingSettings.WIDTHS, WIDTHS);
    assertExact(Sampler.of(train(U1.of(Lattice.of(2, 4), 1), design)).draw(4096, 2));
  }

  @Test
  void aUnetThatWouldNormaliseTwoNumbersIsRefused() {
    Settings design =
        Settings.NONE
            .with(TrainingSettings.NET, Net.UNET)
            .with(TrainingSettings.WIDTHS, List.of(8, 8));
    Theory theory = Phi4.of(Lattice.of(2, 2), 0.67, 0.5);
    Ensemble few = Hmc.of(theory).generate(64, 1);
    Checks.assertRefused(() -> Trainer.of(theory).with(design).fit(few, 1), "groups of only 2");
  }

  @Test
  void theToyWithTwoWells() {
    assertExact(Sampler.of(train(Toy.of(-1, 0.4), Settings.NONE)).draw(16_384, 2));
  }

  @Test
  void reweightedErrorsCoverTheTruthTwoTimesInThree() {
    Theory theory = Phi4.of(Lattice.of(2, 2), 0.67, 0.5);
    // Barely trained, so that the weights carry a real share of the noise.
    Model model =
        Trainer.of(theory).localNetwork(8, 1).updates(60).fit(Hmc.of(theory).generate(4096, 1), 1);
    List<Analysis> runs =
        IntStream.range(0, 300)
            .mapToObj(seed -> Analysis.reweighted(Sampler.of(model).steps(8).draw(512, seed)))
            .toList();
    SmallPhi4 exact = SmallPhi4.solve(0.67, 0.5);
    assertThat(runs.get(0).ess().orElseThrow()).isLessThan(0.95);
    for (Observable observable :
        List.of(Phi4.ABS_MAGNETIZATION, Phi4.ABS_SUSCEPTIBILITY, Phi4.BINDER)) {
      Checks.assertCovers(
          runs.size(),
          exact.values().get(observable.name()),
          i -> runs.get(i).estimate(observable));
    }
    Checks.assertCovers(runs.size(), exact.logZ(), i -> runs.get(i).logZ().orElseThrow());
  }
}
