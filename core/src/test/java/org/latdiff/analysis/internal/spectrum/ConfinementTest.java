package org.latdiff.analysis.internal.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.Checks.assertAgrees;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Observable;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.gauge.LargeLoops;

class ConfinementTest {
  private static Confinement of(Theory theory, int count) {
    Settings quick =
        Settings.NONE.with(HmcSettings.THERMALISATION, 100).with(HmcSettings.THINNING, 1);
    try (MeasuredTable table =
        MeasuredTable.of(
            StoredEnsemble.of(Hmc.of(theory).with(quick).threads(1).generate(count, 1)), 1)) {
      return Confinement.of(table, Estimator.CHAIN).orElseThrow();
    }
  }

  /**
   * The last row of a plane that is not square, and every plane in three dimensions, must count.
   */
  @Test
  void largeLoopsAreThoseThatThePlaquettesInsideGive() {
    U1 theory = U1.of(Lattice.of(7, 9, 8), 1);
    double[] field = Spaces.probe(theory, 0);
    LargeLoops loops = new LargeLoops(6);

    for (int[] sides : new int[][] {{4, 5}, {5, 4}, {5, 5}, {5, 6}, {6, 5}, {6, 6}}) {
      assertThat(loops.loop(sides[0], sides[1]).of(theory, field))
          .isCloseTo(
              U1.wilsonLoop(sides[0], sides[1]).measurements().get(0).of(theory, field),
              within(1e-12));
    }
  }

  @Test
  void largeLoopsOfMatricesKeepTheirOrder() {
    SuN theory = SuN.of(3, Lattice.of(6, 5), 1);
    double[] field = Spaces.probe(theory, 0);
    Observable small =
        theory.observables().stream()
            .filter(each -> each.name().equals("wilson_4x3"))
            .findAny()
            .orElseThrow();

    assertThat(new LargeLoops(4).loop(4, 3).of(theory, field))
        .isCloseTo(small.measurements().get(0).of(theory, field), within(1e-10));
  }

  @Test
  void inTwoDimensionsEveryRatioIsTheExactTension() {
    Theory theory = U1.of(Lattice.of(20, 20), 8);
    double tension = -Math.log(theory.exactValues().get("plaquette"));
    Confinement found = of(theory, 1024);

    assertThat(found.ratios()).hasSize(10);
    IntStream.range(0, 6).forEach(a -> assertAgrees("ratio", found.ratios().get(a), tension, 0.04));
    assertThat(found.ratios().get(9).value()).isNaN();
    assertAgrees("tension", found.tension().orElseThrow(), tension, 0.0005);
  }

  @Test
  void theCoulombPhaseHasNoTension() {
    Confinement found = of(U1.of(Lattice.of(4, 4, 4, 4), 2), 128);

    assertThat(found.ratios()).allMatch(ratio -> ratio.error() > 0);
    assertThat(found.tension()).isEmpty();
  }
}
