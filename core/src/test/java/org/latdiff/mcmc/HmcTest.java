package org.latdiff.mcmc;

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
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.SmallPhi4;
import org.latdiff.theory.Toy;
import org.latdiff.theory.U1;

class HmcTest {
  @ParameterizedTest
  @CsvSource({"0.67, 0.5", "-0.4, 1"})
  void phi4OnTwoByTwoMatchesTheGridSum(double kappa, double lambda) {
    Hmc hmc = Hmc.of(Phi4.of(Lattice.of(2, 2), kappa, lambda));
    Map<String, Double> exact = SmallPhi4.solve(kappa, lambda).values();
    Checks.assertAgrees(Analysis.of(hmc.generate(65_536, 1)), exact, 0.012);
    Checks.assertAgrees(Analysis.of(hmc.plain(8, 0.15).generate(16_384, 1)), exact, 0.03);
  }

  /** The reference comes from Metropolis and cluster updates, with errors a tenth of these. */
  @Test
  void phi4OnEightByEightMatchesAnIndependentSimulation() {
    Analysis analysis =
        Analysis.of(Hmc.of(Phi4.of(Lattice.of(8, 8), 0.67, 0.5)).generate(16_384, 1));
    Checks.assertAgrees(
        analysis,
        Map.of(
            "abs_magnetization",
            0.61740,
            "abs_susceptibility",
            3.637,
            "binder",
            0.54703,
            "action_density",
            -0.12508),
        0.02);
    assertThat(analysis.warnings()).isEmpty();
    assertThat(analysis.estimates().values())
        .allMatch(estimate -> estimate.tauInt().orElseThrow() < 1);
  }

  @ParameterizedTest
  @CsvSource({"2x2, 1", "6x9, 2.5", "8x8, 7"})
  void u1MatchesTheExactSolution(String extents, double beta) {
    U1 theory = U1.of(Lattice.parse(extents), beta);
    Analysis analysis = Analysis.of(Hmc.of(theory).generate(8192, 1));
    Checks.assertAgrees(analysis, theory.exactValues(), 0.02);
    // χ_Q is small, and is what a chain that keeps to its sector gets wrong.
    double chi = theory.exactValues().get("topological_susceptibility");
    Checks.assertAgrees("χ_Q", analysis.estimate(U1.TOPOLOGICAL_SUSCEPTIBILITY), chi, 0.06 * chi);
  }

  @Test
  void theToyMatchesQuadrature() {
    Toy toy = Toy.of(-1, 0.4);
    Checks.assertAgrees(Analysis.of(Hmc.of(toy).generate(32_768, 1)), toy.exactValues(), 0.01);
  }

  @Test
  void aStiffTheoryIsTunedWithoutHelp() {
    Ensemble chains = Hmc.of(Phi4.of(Lattice.of(4, 4), 0.3, 200)).generate(1024, 1);
    assertThat(((HmcPlan) StoredEnsemble.of(chains).provenance().plan()).pilot().acceptance())
        .isBetween(0.6, 0.95);
  }

  @Tag("slow")
  @Test
  void errorsOfCorrelatedChainsCoverTheTruthTwoTimesInThree() {
    Hmc hmc = Hmc.of(Phi4.of(Lattice.of(2, 2), 0.67, 0.5)).plain(3, 0.12).thinning(1).threads(1);
    List<Analysis> runs =
        IntStream.range(0, 300).mapToObj(seed -> Analysis.of(hmc.generate(1000, seed))).toList();
    assertThat(runs.get(0).estimate(Phi4.ABS_MAGNETIZATION).tauInt().orElseThrow())
        .isGreaterThan(1.5);
    Map<String, Double> exact = SmallPhi4.solve(0.67, 0.5).values();
    for (Observable observable : List.of(Phi4.ABS_MAGNETIZATION, Phi4.BINDER)) {
      Checks.assertCovers(
          runs.size(), exact.get(observable.name()), i -> runs.get(i).estimate(observable));
    }
  }

  @Test
  void frozenTopologyIsReported() {
    Ensemble chains =
        Hmc.of(U1.of(Lattice.of(8, 8), 14)).plain(10, 0.05).thinning(1).generate(2048, 1);
    assertThat(Analysis.of(chains).warnings())
        .anyMatch(line -> line.startsWith("thermalisation is not confirmed"))
        .anyMatch(
            line ->
                line.contains("frozen")
                    && line.contains("topological_charge")
                    && !line.contains("pilot"));
  }

  /** Four chains of 200 trajectories are too short for this τ_int, so the pilot must go on. */
  @Test
  void aGivenThermalisationThatSufficesRaisesNoAlarm() {
    Ensemble chains =
        Hmc.of(Phi4.of(Lattice.of(4, 4), 0.2, 0))
            .plain(2, 0.15)
            .thinning(20)
            .with(Settings.NONE.with(HmcSettings.THERMALISATION, 1000))
            .generate(1024, 1);
    assertThat(Analysis.of(chains).warnings()).isEmpty();
  }

  @Test
  void aStepThatIsNeverAcceptedIsRefused() {
    Hmc hmc = Hmc.of(Phi4.of(Lattice.of(8, 8), 0.67, 0.5)).plain(10, 2);
    Checks.assertRefused(() -> hmc.generate(100, 1), "frozen", "smaller step-size");
  }

  @Test
  void theFieldsDoNotDependOnTheThreads() {
    Hmc hmc = Hmc.of(U1.of(Lattice.of(3, 4), 2));
    Checks.assertSameFields(
        hmc.threads(1).generate(1601, 7), hmc.threads(3).generate(1601, 7), 1601);
  }
}
