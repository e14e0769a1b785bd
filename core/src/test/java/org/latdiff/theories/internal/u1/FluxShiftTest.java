package org.latdiff.theories.internal.u1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Observable;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.gauge.FluxShift;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

class FluxShiftTest {
  private static final Settings ONE_HOT_CHAIN = Settings.NONE.with(HmcSettings.CHAINS, 1);

  @ParameterizedTest
  @ValueSource(strings = {"3x4x5", "2x3x4x3"})
  void inEveryPlaneItKnowsTheChangeOfTheWholeAction(String extents) {
    Lattice lattice = Lattice.parse(extents);
    U1 theory = U1.of(lattice, 1.3);
    double[] links = Spaces.of(theory).hot(Rng.of(1, "flux", 0));
    for (int mu = 0; mu < lattice.dimension(); mu++) {
      for (int nu = mu + 1; nu < lattice.dimension(); nu++) {
        double[] shifted = links.clone();
        Sums.addScaled(-2, FluxShift.unitFlux(lattice, mu, nu), shifted);
        assertThat(new FluxShift(lattice, 1.3).fall(links, mu, nu, -2))
            .isCloseTo(theory.action(links) - theory.action(shifted), within(1e-9));
      }
    }
  }

  /**
   * At weak coupling each of the (d − 1)(V − 1) photons holds half a unit of action. The next order
   * is the square of the first, over 2. A unit of flux would cost 0.02 or more.
   */
  @ParameterizedTest
  @CsvSource({"4x4x4, 5, 7", "4x4x4, 8, 1", "4x4x4, 8, 2", "3x3x3x3, 8, 1", "3x3x3x3, 8, 2"})
  void aHotChainFindsThePlaquetteOfWeakCoupling(String extents, double beta, long seed) {
    Lattice lattice = Lattice.parse(extents);
    Ensemble chain = Hmc.of(U1.of(lattice, beta)).with(ONE_HOT_CHAIN).generate(256, seed);
    Analysis analysis = Analysis.of(chain);
    double first = (1 - 1.0 / lattice.volume()) / lattice.dimension() / beta;
    Estimate plaquette = analysis.estimate(U1.PLAQUETTE);
    assertThat(plaquette.value())
        .isCloseTo(
            1 - first - first * first / 2, within(4 * plaquette.error() + 2 * Math.pow(first, 3)));
    assertThat(analysis.warnings()).isEmpty();
    assertThat(StoredEnsemble.of(chain).doubtAboutSectors()).isEmpty();
  }

  /**
   * In equilibrium a shift is accepted as often uphill as downhill. Within flux 0 alone the
   * difference would be 0.36 here.
   */
  @Test
  void fluxesThatCostLittleGetTheirWeights() {
    U1 theory = U1.of(Lattice.of(12, 12, 2), 4);
    double[] unit = FluxShift.unitFlux(theory.lattice(), 0, 1);
    Observable balance =
        Observable.mean(
            "balance",
            (own, links) -> {
              double[] shifted = links.clone();
              Sums.addScaled(1, unit, shifted);
              double rise = own.action(shifted) - own.action(links);
              return rise > 0 ? Math.exp(-rise) : -1;
            });
    Ensemble chain = Hmc.of(theory).with(ONE_HOT_CHAIN).generate(512, 1);
    Checks.assertAgrees("balance", Analysis.of(chain).estimate(balance), 0, 0.05);
  }
}
