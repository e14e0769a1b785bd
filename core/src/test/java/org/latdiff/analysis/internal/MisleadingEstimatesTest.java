package org.latdiff.analysis.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.Warning;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Schwinger;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;

/** Samples that have not seen the fields which decide an estimate. */
class MisleadingEstimatesTest {
  private static final Theory FREE = Phi4.of(Lattice.of(3, 7), 0.45, 0);

  private static List<String> codes(Analysis analysis) {
    return analysis.checks().stream().map(Warning::code).toList();
  }

  /** From κ = 0.45 to 0.49 the zero mode's variance grows fivefold, so the weights have none. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void aChainKnowsHowFarItReaches(int seed) {
    Ensemble chain = Hmc.of(FREE).generate(1024, seed);
    Analysis near = Analysis.at(chain, Map.of("kappa", 0.455));

    assertThat(codes(Analysis.at(chain, Map.of("kappa", 0.49)))).contains("out-of-reach");
    assertThat(near.checks()).isEmpty();
    // The susceptibility scatters by √2 times its value, among some 500 independent fields.
    Checks.assertAgrees(
        "susceptibility", near.estimates().get("susceptibility"), 1 / (2 - 4 * 0.455), 0.7);
  }

  /**
   * X = a z² has the spread a√2 and the skewness √8, and exp(3X) widens z to the variance 1/(1 −
   * 6a).
   */
  @Test
  void theDivergenceIsThatOfOneGaussianMode() {
    double a = 0.1;
    double variance = 1 / (1 - 6 * a);

    assertThat(Reach.divergence(a * Math.sqrt(2), Math.sqrt(8)))
        .isCloseTo((variance - 1 - Math.log(variance)) / 2, within(1e-12));
    assertThat(Reach.divergence(0.5, 0)).isCloseTo(Reach.divergence(0.5, 1e-3), within(0.01));
    assertThat(Reach.divergence(Math.sqrt(2) / 5, Math.sqrt(8))).isInfinite();
  }

  @Test
  void thePionOfAChainIsDoubtedAndTheRestStands() {
    Analysis chain =
        Analysis.of(Hmc.of(Schwinger.of(Lattice.of(8, 8), 2, 0.276)).generate(512, 12));

    assertThat(chain.trusted()).isFalse();
    assertThat(chain.checks())
        .singleElement()
        .satisfies(
            doubt -> {
              assertThat(doubt.numbers()).containsOnlyKeys("pion", "pion_mass", "effective_mass");
              assertThat(doubt.text().split("still stand")[1])
                  .contains("plaquette", "condensate")
                  .doesNotContain("pion");
            });
  }

  /** Draws of a unit Gaussian, from one of this width. */
  private static Summary drawn(double width, Observable... observables) {
    return Summary.of(
        WarningsTest.draws(16_384, width, 0),
        AnalysisSettings.Estimator.REWEIGHTED,
        List.of(observables),
        1);
  }

  /** exp(0.45 φ²) has a mean and no variance under the theory. A wider model gives it one. */
  @Test
  void whatIsTestedIsTheObservableTimesItsWeight() {
    Observable wild = Observable.mean("wild", (toy, phi) -> Math.exp(0.45 * phi[0] * phi[0]));

    assertThat(drawn(1, wild, Toy.PHI2).warnings())
        .singleElement()
        .satisfies(doubt -> assertThat(doubt.numbers()).containsOnlyKeys("wild"));
    assertThat(drawn(3, wild, Toy.PHI2).warnings()).isEmpty();
    Checks.assertAgrees("wild", drawn(3, wild).estimate("wild"), Math.sqrt(10), 0.06);
  }

  @Test
  void aNanInAnObservableIsADoubt() {
    assertThat(
            drawn(1, Observable.mean("root", (toy, phi) -> Math.sqrt(phi[0] + 3)), Toy.PHI2)
                .warnings())
        .anyMatch(doubt -> doubt.code().equals("not-finite") && doubt.text().contains("in root;"));
  }
}
