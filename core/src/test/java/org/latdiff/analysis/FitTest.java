package org.latdiff.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.Checks.assertAgrees;
import static org.latdiff.Checks.assertRefused;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.latdiff.Checks;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.FitSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Phi4;

/** The masses of ensembles of the free field, which are known. */
class FitTest {
  private static final double MASS = 0.5;

  private static Phi4 free(double mass) {
    return Phi4.of(Lattice.of(2, 16), 1 / (Math.cosh(mass) + 1), 0);
  }

  private static Ensemble chains(double mass, int count, int seed) {
    return Hmc.of(free(mass)).plain(4, 0.3).thinning(4).threads(1).generate(count, seed);
  }

  @Test
  @Tag("slow")
  void oneErrorCoversTheMass() {
    Checks.assertCovers(
        200, MASS, seed -> Analysis.of(chains(MASS, 1024, seed)).fit(Settings.NONE).mass());
  }

  @Test
  void plainAndImprovedFitsFindTheMassAndTheAmplitude() {
    Ensemble fields = chains(MASS, 4096, 1);
    Fit plain = Analysis.of(fields).fit(Settings.NONE);
    Fit improved = Analysis.improved(fields).fit(Settings.NONE);

    // The mean over L sites of a slice has the propagator 1 / (2 κ L (cosh m − cos p)).
    double amplitude = (Math.cosh(MASS) + 1) / (4 * Math.sinh(MASS) * (1 - Math.exp(-16 * MASS)));
    assertThat(plain.checks()).isEmpty();
    assertAgrees("mass", plain.mass(), MASS, 0.03);
    assertAgrees("amplitude", plain.amplitude(), amplitude, 0.08);
    assertThat(improved.trusted()).isTrue();
    assertAgrees("improved", improved.mass(), MASS, plain.mass().error() / 5);
    assertThat(improved.curve(13))
        .isCloseTo(amplitude * (Math.exp(-3 * MASS) + Math.exp(-13 * MASS)), within(0.005));
  }

  @Test
  void weightsCarryTheFitToOtherCouplings() {
    Fit fit = Analysis.at(chains(MASS, 8192, 1), free(0.6).couplings()).fit(Settings.NONE);

    assertAgrees("mass", fit.mass(), 0.6, 0.02);
  }

  @Test
  void refusesACorrelatorThatTheTheoryLacks() {
    assertRefused(
        () ->
            Analysis.of(chains(MASS, 64, 1))
                .fit(Settings.NONE.with(FitSettings.CORRELATOR, "pion")),
        "unknown correlator",
        "phi");
  }
}
