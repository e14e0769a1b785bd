package org.latdiff.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.util.FastMath;
import org.junit.jupiter.api.Test;
import org.latdiff.Checks;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.Trainer;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.VectorEstimate;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;

/** Correlators, masses and their covariance, against theories that are solved. */
class CorrelatorsTest {
  private static final double KAPPA = 0.42;
  private static final Phi4 FREE = Phi4.of(Lattice.of(3, 8), KAPPA, 0);
  private static final double MASS = FastMath.acosh(1 / KAPPA - 1);

  /** The sum over the momenta along time of ⟨|φ(k)|²⟩ = 1 / (2 − 2κ Σ cos k). */
  private static double exact(int t) {
    return IntStream.range(0, 8)
            .mapToDouble(
                n ->
                    Math.cos(Math.PI * n * t / 4)
                        / (2 - 2 * KAPPA * (1 + Math.cos(Math.PI * n / 4))))
            .sum()
        / 24;
  }

  private static void assertFree(Analysis analysis) {
    List<Estimate> phi = analysis.correlators().get("phi");
    assertThat(phi).hasSize(8);
    IntStream.range(0, 8).forEach(t -> Checks.assertAgrees("phi", phi.get(t), exact(t), 0.006));
    List<Estimate> masses = analysis.correlators().get("effective_mass");
    assertThat(masses).hasSize(4);
    // The signal falls by e^m with each step, and the noise does not.
    IntStream.range(0, 3)
        .forEach(t -> Checks.assertAgrees("mass", masses.get(t), MASS, 0.016 * Math.exp(MASS * t)));
    Checks.assertAgrees(
        "xi", analysis.estimate(Phi4.CORRELATION_LENGTH), 0.5 / Math.sinh(MASS / 2), 0.05);
  }

  @Test
  void chainsAndDrawsGiveTheFreeField() {
    Ensemble chains = Hmc.of(FREE).generate(16_384, 1);
    assertFree(Analysis.of(chains));
    Ensemble draws = Sampler.of(Trainer.of(FREE).updates(300).fit(chains, 1)).draw(16_384, 1);
    assertFree(Analysis.of(draws));
    assertFree(Analysis.metropolis(draws));
  }

  @Test
  void theCovarianceIsWicks() {
    Ensemble chains = Hmc.of(FREE).generate(16_384, 2);
    VectorEstimate phi = Analysis.of(chains).correlator("phi");
    IntToDoubleFunction wick =
        t -> IntStream.range(0, 8).mapToDouble(u -> exact(u) * exact(u + t)).sum();
    for (int t = 1; t < 8; t++) {
      double expected =
          2
              * wick.applyAsDouble(t)
              / Math.sqrt(
                  2 * wick.applyAsDouble(0) * (wick.applyAsDouble(0) + wick.applyAsDouble(2 * t)));
      // Products of Gaussians scatter about twice as much as the Gaussians of Fisher's formula.
      assertThat(phi.covariance(0, t) / Math.sqrt(phi.covariance(0, 0) * phi.covariance(t, t)))
          .isCloseTo(
              expected,
              within(
                  Checks.MOST_ERRORS * 2 * (1 - expected * expected) / Math.sqrt(chains.size())));
    }
  }

  @Test
  void aVectorOfOnesOwnKeepsItsCovariance() {
    Measurement first = (theory, phi) -> phi[0];
    Measurement second = (theory, phi) -> phi[1];
    Correlator own =
        Correlator.of(
            "own",
            List.of(
                Observable.mean("", first),
                Observable.derived("", List.of(second, first), (theory, means) -> -3 * means[1])));
    VectorEstimate found = Analysis.of(Hmc.of(FREE).generate(512, 3)).correlator(own);
    assertThat(found.covariance(0, 1)).isCloseTo(-3 * found.covariance(0, 0), within(1e-9));
  }

  @Property(seed = "1", tries = 100)
  void theEffectiveMassOfOneParticleIsItsMass(
      @ForAll @IntRange(min = 2, max = 40) int period,
      @ForAll @DoubleRange(min = 0.02, max = 3) double mass) {
    List<Observable> entries =
        IntStream.range(0, period)
            .mapToObj(
                t -> Observable.mean("", (theory, field) -> Math.cosh(mass * (period / 2.0 - t))))
            .toList();
    for (Observable entry : Correlator.of("c", entries).effectiveMass("m").entries()) {
      double[] means =
          entry.measurements().stream().mapToDouble(each -> each.of(FREE, new double[0])).toArray();
      assertThat(entry.value(FREE, means)).isCloseTo(mass, within(1e-10));
    }
  }

  @Test
  void aMassThatIsLostInTheNoiseHasNoError() {
    Analysis heavy = Analysis.of(Hmc.of(Phi4.of(Lattice.of(2, 16), 0.2, 0)).generate(4096, 4));
    List<Estimate> masses = heavy.correlators().get("effective_mass");
    Checks.assertAgrees("mass", masses.get(0), FastMath.acosh(4), 0.06);
    assertThat(masses.subList(3, 8)).allMatch(mass -> Double.isNaN(mass.error()));
    assertThat(heavy.trusted()).isTrue();
  }
}
