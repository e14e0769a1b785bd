package org.latdiff.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.junit.jupiter.api.Test;
import org.latdiff.Checks;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.Trainer;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.theory.Phi4;

/** Reweighting to other couplings, on the free field. */
class OtherCouplingsTest {
  private static final Phi4 OWN = Phi4.of(Lattice.of(4, 4), 0.3, 0);
  private static final Ensemble CHAINS = Hmc.of(OWN).thinning(1).generate(16_384, 1);

  private static void assertFree(Analysis analysis, double kappa) {
    Checks.assertAgrees(
        "log Z",
        analysis.logZ().orElseThrow(),
        Phi4.of(OWN.lattice(), kappa, 0).exactLogZ().orElseThrow(),
        0.006);
    // Without the reweighting, χ would be off by a quarter or more.
    Checks.assertAgrees(analysis, Map.of("susceptibility", 1 / (2 - 4 * kappa)), 0.03);
    Checks.assertAgrees(analysis, Map.of("action_density", 0.5), 0.005);
    Checks.assertAgrees(
        "mass",
        analysis.correlators().get("effective_mass").get(0),
        FastMath.acosh(1 / kappa - 1),
        0.04);
    assertThat(analysis.checks()).isEmpty();
  }

  @Test
  void chainsAndDrawsReachNearbyCouplings() {
    assertFree(Analysis.at(CHAINS, Map.of("kappa", 0.35)), 0.35);
    Ensemble draws = Sampler.of(Trainer.of(OWN).updates(300).fit(CHAINS, 1)).draw(16_384, 1);
    assertFree(Analysis.at(draws, Map.of("kappa", 0.35)), 0.35);
    assertFree(Analysis.at(draws, Map.of("kappa", 0.2)), 0.2);
  }

  @Test
  void theErrorsOfACorrelatedChainCover() {
    Hmc slow = Hmc.of(OWN).threads(1).plain(2, 0.25).thinning(1);
    List<Analysis> trials =
        IntStream.range(0, 100)
            .mapToObj(seed -> Analysis.at(slow.generate(2000, seed), Map.of("kappa", 0.26)))
            .toList();
    Checks.assertCovers(
        100,
        Phi4.of(OWN.lattice(), 0.26, 0).exactLogZ().orElseThrow() - OWN.exactLogZ().orElseThrow(),
        seed -> trials.get(seed).logZChange().orElseThrow());
    Checks.assertCovers(
        100, 1 / (2 - 4 * 0.26), seed -> trials.get(seed).estimate(Phi4.SUSCEPTIBILITY));
  }

  @Test
  void itsOwnCouplingsChangeNothing() {
    Analysis same = Analysis.at(CHAINS, Map.of("kappa", 0.3));
    assertThat(same.estimate(Phi4.BINDER))
        .hasToString(Analysis.of(CHAINS).estimate(Phi4.BINDER).toString());
    assertThat(same.logZChange().orElseThrow().value()).isZero();
    assertThat(same.trusted()).isTrue();
  }

  @Test
  void distantCouplingsAreDoubtedAndUnknownOnesRefused() {
    Analysis far = Analysis.at(CHAINS, Map.of("kappa", 0.9, "lambda", 0.5));
    assertThat(far.checks())
        .anyMatch(
            warning ->
                warning.isDoubt()
                    && warning.code().equals("few-samples")
                    && warning.text().contains("`at` nearer"));
    Checks.assertRefused(() -> Analysis.at(CHAINS, Map.of("beta", 1.0)), "beta", "kappa");
    Checks.assertRefused(() -> Analysis.at(CHAINS, Map.of("kappa", 0.6)), "unbounded");
  }
}
