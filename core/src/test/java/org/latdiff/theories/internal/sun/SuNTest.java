package org.latdiff.theories.internal.sun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.Checks;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;

class SuNTest {
  private static void assertExact(Theory theory, Ensemble fields) {
    Analysis analysis = Analysis.of(fields);
    assertThat(theory.exactValues())
        .containsKeys("plaquette", "wilson_2x1", "polyakov_susceptibility");
    Checks.assertAgrees(analysis, theory.exactValues(), 0.02);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 2.2, 0.55393456, 0.4644790",
    "2, 2.7, 0.80386256, 0.5329707",
    "3, 5, 0.84705681, 0.3539544",
    "3, 8, 2.19971845, 0.5357540"
  })
  void aLargeTorusHasTheValuesOfOnePlaquette(
      int colours, double beta, double logZ, double plaquette) {
    SuN theory = SuN.of(colours, Lattice.of(16, 16), beta);
    assertThat(theory.exactLogZ().orElseThrow() / 256).isCloseTo(logZ, within(1e-8));
    assertThat(theory.exactValues().get("plaquette")).isCloseTo(plaquette, within(1e-7));
    assertThat(theory.exactValues().get("wilson_2x3"))
        .isCloseTo(Math.pow(plaquette, 6), within(1e-7));
    assertThat(theory.exactValues().get("creutz_3x3"))
        .isCloseTo(-Math.log(plaquette), within(1e-6));
  }

  /** On so small a torus the sum over representations matters. */
  @ParameterizedTest
  @CsvSource({"2, 3", "3, 4"})
  void logZOfASmallTorusIsTheMeanOverHaarsMeasure(int colours, double beta) {
    SuN theory = SuN.of(colours, Lattice.of(2, 2), beta);
    Rng random = Rng.of(1, "haar", colours);
    Estimate logZ =
        WeightedSums.of(
                DoubleStream.generate(() -> -theory.action(Spaces.of(theory).hot(random)))
                    .limit(200_000))
            .logMeanWeight();
    Checks.assertAgrees("log Z", logZ, theory.exactLogZ().orElseThrow(), 0.05);
  }

  /** The soft and the stiff proposals of the heat bath each serve one of the couplings. */
  @ParameterizedTest
  @CsvSource({
    "2, 0.6, false",
    "2, 9, false",
    "3, 1.5, false",
    "3, 20, false",
    "2, 3, true",
    "3, 6, true"
  })
  void chainsReachTheExactSolution(int colours, double beta, boolean plain) {
    SuN theory = SuN.of(colours, Lattice.of(3, 4), beta);
    Ensemble fields =
        Hmc.of(theory).with(Settings.NONE.with(HmcSettings.PLAIN, plain)).generate(4096, 1);
    assertThat(StoredEnsemble.of(fields).provenance().plan().label())
        .isEqualTo(plain ? "HMC" : "heat bath");
    assertExact(theory, fields);
  }

  /** The references come from an independent heat bath. */
  @ParameterizedTest
  @CsvSource({"2, 2.3, 0.6091, 0.0004", "3, 5.7, 0.5591, 0.0007"})
  void thePlaquetteInFourDimensions(int colours, double beta, double reference, double error) {
    Settings brief =
        Settings.NONE.with(HmcSettings.THERMALISATION, 100).with(HmcSettings.THINNING, 1);
    Estimate plaquette =
        Analysis.of(
                Hmc.of(SuN.of(colours, Lattice.of(4, 4, 4, 4), beta)).with(brief).generate(512, 2))
            .estimate(SuN.PLAQUETTE);
    Checks.assertAgrees("plaquette", plaquette, Estimate.of(reference, error), 0.003);
  }

  @Test
  void everyObservableIsGaugeInvariant() {
    SuN theory = SuN.of(3, Lattice.of(3, 4, 3), 2);
    Rng random = Rng.of(3, "gauge", 0);
    double[] field = Spaces.of(theory).hot(random);
    Measurements all = new Measurements(theory, theory.observables());
    double[] image =
        Spaces.of(theory).gaugeTransformation(random).orElseThrow().onField().apply(field);
    assertThat(all.row(image)).containsExactly(all.row(field), within(1e-12));
  }

  @Test
  void aRatioOfLoopsThatAreLostInNoiseGetsNoError() {
    Analysis analysis = Analysis.of(Hmc.of(SuN.of(2, Lattice.of(6, 6), 2)).generate(2048, 4));
    assertThat(analysis.estimates().get("creutz_2x2").error()).isPositive();
    assertThat(analysis.estimates().get("creutz_3x3").error()).isNaN();

    assertThat(analysis.trusted()).isTrue();
  }

  @Test
  void aLatticeWithoutPlaquettesIsRefused() {
    assertThatThrownBy(() -> SuN.of(2, Lattice.of(8), 1))
        .hasMessageContaining("two to four extents");
    assertThatThrownBy(() -> SuN.of(2, Lattice.of(8, 1), 1)).hasMessageContaining("2 or more");
    assertThatThrownBy(() -> SuN.of(4, Lattice.of(4, 4), 1)).hasMessageContaining("colours");
  }

  @Test
  void polyakovLoopsCorrelateAsTheCharacterExpansionSays() {
    Theory theory = SuN.of(3, Lattice.of(6, 2), 7);
    CharacterExpansion exact = new CharacterExpansion(3, 7, 12);
    List<Estimate> pairs =
        Analysis.of(Hmc.of(theory).generate(4096, 1)).correlators().get("polyakov");
    assertThat(pairs).hasSize(6);
    IntStream.range(0, 6)
        .forEach(
            r ->
                Checks.assertAgrees(
                    "r = " + r,
                    pairs.get(r),
                    (exact.polyakovPair(2 * r) + exact.polyakovPair(2 * ((6 - r) % 6))) / 2,
                    0.0015));
  }
}
