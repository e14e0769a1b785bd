package org.latdiff.paper.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.paper.internal.Agreement.assertAgrees;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.Trainer;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.mcmc.Hmc;
import org.latdiff.report.internal.Readings;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.theories.internal.toy.ToyPlugin;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;

/** τ_int of φ in the toy, where both chains have it in closed form. */
class AutocorrelationTest {
  /**
   * A draw that Metropolis accepts has a random sign, so φ stays correlated only while the chain
   * rejects: ρ(t) = ⟨φ² r^t⟩ / ⟨φ²⟩, where r(φ) is the chance to stay.
   */
  private static double tauOfRejections(StoredEnsemble draws) {
    double[] weights = Arrays.stream(new Readings(draws).logWeights()).map(Math::exp).toArray();
    double sum = 0;
    double norm = 0;
    for (int i = 0; i < weights.length; i++) {
      double own = weights[i];
      double leaves = Arrays.stream(weights).map(w -> Math.min(1, w / own)).average().orElseThrow();
      double term = own * Math.pow(draws.field(i)[0], 2);
      sum += term * (1 - leaves) / leaves;
      norm += term;
    }
    return 0.5 + sum / norm;
  }

  @Test
  void bothTimesAreKnown() {
    // Untrained, a model offers the two wells one wide Gaussian.
    Theory wells = Toy.of(-1, 0.4);
    Model model = Trainer.of(wells).updates(1).fit(Hmc.of(wells).generate(1024, 1), 1);
    StoredEnsemble draws = StoredEnsemble.of(Sampler.of(model).steps(4).draw(8192, 2));
    StoredEnsemble plain =
        StoredEnsemble.of(Hmc.of(Toy.of(1, 0)).plain(10, 0.08).thinning(1).generate(32_768, 3));

    Autocorrelation both = Autocorrelation.of(Plot.of("", "t", "ρ"), ToyPlugin.PHI, draws, plain);

    double rejections = tauOfRejections(draws);
    assertThat(rejections).isGreaterThan(1.5);
    assertAgrees(both.model(), rejections, 0.2 * rejections);
    // A trajectory turns the oscillator's phase by its length, so ρ(t) = cos^t 0.8.
    double rho = Math.cos(0.8);
    assertAgrees(both.hmc(), 0.5 + rho / (1 - rho), 0.2);
    assertThat(both.plot().series().get(1).y()[2]).isCloseTo(rho * rho, within(0.03));
  }
}
