package org.latdiff.theories.internal.u1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.Checks;
import org.latdiff.analysis.Analysis;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;

class HigherDimensionsTest {
  /** The references come from an independent heat bath. */
  @ParameterizedTest
  @CsvSource({"8x8x8, 2, 0.8090, 0.0004", "4x4x4x4, 0.9, 0.4694, 0.0007"})
  void theHeatBathFindsThePlaquette(String lattice, double beta, double reference, double error) {
    Settings brief =
        Settings.NONE.with(HmcSettings.THERMALISATION, 100).with(HmcSettings.THINNING, 1);
    Estimate plaquette =
        Analysis.of(Hmc.of(U1.of(Lattice.parse(lattice), beta)).with(brief).generate(512, 1))
            .estimate(U1.PLAQUETTE);
    Checks.assertAgrees("plaquette", plaquette, Estimate.of(reference, error), 0.003);
  }

  @Test
  void loopsOfAnglesAreLoopsOfMatrices() {
    U1 theory = U1.of(Lattice.of(4, 3, 5), 1);
    double[] field = Spaces.of(theory).hot(Rng.of(1, "loops", 0));
    Observable ofMatrices =
        theory.observables().stream()
            .filter(loop -> loop.name().equals("wilson_2x1"))
            .findAny()
            .orElseThrow();
    assertThat(U1.wilsonLoop(2, 1).measurements().get(0).of(theory, field))
        .isCloseTo(ofMatrices.measurements().get(0).of(theory, field), within(1e-12));
    assertThatThrownBy(() -> U1.TOPOLOGICAL_CHARGE.measurements().get(0).of(theory, field))
        .hasMessageContaining("two dimensions");
  }

  @Test
  void thePolyakovCorrelatorAveragesOverTheAxesAsLongAsTheFirst() {
    Theory theory = U1.of(Lattice.of(4, 3, 4, 2), 1);
    double[] links = new double[theory.fieldSize()];
    // The loop's phase turns once along the first axis, and twice along the second, which is left
    // out.
    for (int site = 0; site < 96; site += 2) {
      links[3 * 96 + site] =
          Math.PI / 2 * theory.lattice().coordinate(site, 0)
              + 4 * Math.PI / 3 * theory.lattice().coordinate(site, 1);
    }
    assertThat(
            theory.correlators().get(0).entries().stream()
                .mapToDouble(entry -> entry.measurements().get(0).of(theory, links))
                .toArray())
        .containsExactly(new double[] {1, 0.5, 0, 0.5}, within(1e-12));
  }
}
