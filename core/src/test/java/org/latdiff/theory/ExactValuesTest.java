package org.latdiff.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.Checks;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;

/** The exact solutions, against tabulated values that were computed independently. */
class ExactValuesTest {
  @ParameterizedTest
  @CsvSource({
    "4, 2, 72.0023, 0.699252, 0.490868, 0.248923, 0.29064",
    "4, 5, 111.9729, 0.899929, 0.820108, 0.708377, 0.00919",
    "8, 3, 336.7080, 0.809986, 0.656077, 0.430438, 0.70784",
    "16, 1, 1001.3871, 0.446390, 0.199264, 0.039706, 10.40288",
    "64, 7, 36058.0999, 0.925532, 0.856610, 0.733780, 16.10263"
  })
  void u1(
      int extent,
      double beta,
      double logZ,
      double plaquette,
      double area2,
      double area4,
      double charge2) {
    U1 theory = U1.of(Lattice.of(extent, extent), beta);
    Map<String, Double> exact = theory.exactValues();
    assertThat(theory.exactLogZ().orElseThrow()).isCloseTo(logZ, within(1e-4));
    assertThat(exact.get("plaquette")).isCloseTo(plaquette, within(1e-6));
    assertThat(exact.get("wilson_1x2")).isCloseTo(area2, within(1e-6));
    assertThat(exact.get("wilson_2x2")).isCloseTo(area4, within(1e-6));
    assertThat(exact.get("topological_susceptibility") * extent * extent)
        .isCloseTo(charge2, within(1e-5));
  }

  @Test
  void u1WithNoCouplingHasUniformPlaquettes() {
    U1 theory = U1.of(Lattice.of(3, 5), 0);
    assertThat(theory.exactLogZ().orElseThrow())
        .isCloseTo(30 * Math.log(2 * Math.PI), within(1e-10));
    assertThat(theory.exactValues().get("topological_susceptibility"))
        .isCloseTo(1.0 / 12, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0.878008, 0.748495, 0.862097, 2.068551",
    "-1, 5.087924, 3.591332, 13.673034, 220.095506"
  })
  void toy(double mass2, double logZ, double absPhi, double phi2, double phi4) {
    Toy toy = Toy.of(mass2, 0.4);
    assertThat(toy.exactLogZ().orElseThrow()).isCloseTo(logZ, within(1e-6));
    assertThat(toy.exactValues().get("abs_phi")).isCloseTo(absPhi, within(1e-6));
    assertThat(toy.exactValues().get("phi2")).isCloseTo(phi2, within(1e-6));
    assertThat(toy.exactValues().get("phi4")).isCloseTo(phi4, within(1e-6));
  }

  @Test
  void theFreeFieldOnTwoSitesIsATwoByTwoDeterminant() {
    double kappa = 0.3;
    assertThat(Phi4.of(Lattice.of(2), kappa, 0).exactLogZ().orElseThrow())
        .isCloseTo(Math.log(Math.PI / Math.sqrt(1 - kappa * kappa)), within(1e-12));
  }

  @Test
  void theGridSumForSmallPhi4MatchesTheTransferMatrix() {
    assertThat(SmallPhi4.solve(0.67, 0.5).logZ()).isCloseTo(4.454365, within(1e-6));
  }

  @Test
  void aWilsonLoopIsTheSumOfTheLinksRoundIt() {
    Lattice lattice = Lattice.of(4, 5);
    U1 theory = U1.of(lattice, 1);
    double[] links = Spaces.of(theory).hot(Rng.of(1, "links", 0));
    double expected = 0;
    for (int x = 0; x < 20; x++) {
      double phase = 0;
      for (int i = 0; i < 2; i++) {
        phase += links[lattice.step(x, 0, i)] - links[lattice.step(lattice.step(x, 1, 3), 0, i)];
      }
      for (int j = 0; j < 3; j++) {
        phase +=
            links[20 + lattice.step(lattice.step(x, 0, 2), 1, j)]
                - links[20 + lattice.step(x, 1, j)];
      }
      expected += Math.cos(phase) / 20;
    }
    assertThat(U1.wilsonLoop(2, 3).measurements().get(0).of(theory, links))
        .isCloseTo(expected, within(1e-12));
  }

  @Test
  void actionsUnboundedBelowAreRefused() {
    Checks.assertRefused(() -> Phi4.of(Lattice.of(4, 4), 0.1, -0.1), "unbounded below");
    Checks.assertRefused(() -> Phi4.of(Lattice.of(4, 4), 0.5, 0), "unbounded below", "1/2");
    Checks.assertRefused(() -> Phi4.of(Lattice.of(4, 4, 4), -0.4, 0), "unbounded below", "1/3");
    Checks.assertRefused(() -> Toy.of(-1, 0), "unbounded below");
    Checks.assertRefused(() -> Phi4.of(Lattice.of(4), Double.NaN, 1), "kappa is NaN");
    Checks.assertRefused(() -> U1.of(Lattice.of(4), 1), "two to four extents");
  }
}
