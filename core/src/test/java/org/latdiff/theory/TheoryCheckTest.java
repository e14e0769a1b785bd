package org.latdiff.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.Trainer;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.util.internal.Sums;

class TheoryCheckTest {
  /** S = Σ (φ² + tilt · φ) / 2, with whatever force and symmetries it is told to claim. */
  private record Claimant(
      Lattice lattice, double tilt, double forceFactor, Set<Symmetry> symmetries, double reach)
      implements Theory {
    @Override
    public String name() {
      return "claimant";
    }

    @Override
    public Map<String, Double> couplings() {
      return Map.of();
    }

    @Override
    public Geometry geometry() {
      return Geometry.REAL_SITES;
    }

    @Override
    public double action(double[] phi) {
      double undefined = Arrays.stream(phi).anyMatch(x -> Math.abs(x) > reach) ? Double.NaN : 0;
      return (Sums.dot(phi, phi) + tilt * Sums.total(phi)) / 2 + undefined;
    }

    @Override
    public void force(double[] phi, double[] out) {
      Arrays.setAll(out, i -> -forceFactor * (phi[i] + tilt / 2));
    }

    @Override
    public List<Observable> observables() {
      return List.of(Observable.ACTION_DENSITY);
    }

    @Override
    public Theory with(Lattice other, Map<String, Double> couplings) {
      return new Claimant(other, tilt, forceFactor, symmetries, reach);
    }
  }

  private static Theory claimant(double tilt, double forceFactor, Symmetry symmetry) {
    return new Claimant(
        Lattice.of(3, 4), tilt, forceFactor, Set.of(symmetry), Double.POSITIVE_INFINITY);
  }

  @Test
  void soundTheoriesPass() {
    assertThat(
            List.of(
                Phi4.of(Lattice.of(5, 5, 3), 0.3, 2),
                U1.of(Lattice.of(6, 6), 7),
                Toy.of(-1, 0.4),
                claimant(1, 1, Symmetry.TRANSLATION)))
        .allSatisfy(theory -> assertThat(TheoryCheck.problems(theory)).isEmpty());
  }

  @Test
  void eachFaultIsNamed() {
    assertThat(TheoryCheck.problems(claimant(0, 1.01, Symmetry.SIGN_FLIP)))
        .singleElement()
        .asString()
        .contains("finite differences");
    assertThat(TheoryCheck.problems(claimant(0.01, 1, Symmetry.SIGN_FLIP)))
        .singleElement()
        .asString()
        .contains("claims SIGN_FLIP");
    assertThat(TheoryCheck.problems(claimant(0, 1, Symmetry.GAUGE)))
        .singleElement()
        .asString()
        .contains("does not act");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 4})
  void anActionThatIsNanSomewhereIsToldWhere(double reach) {
    assertThat(TheoryCheck.problems(new Claimant(Lattice.of(3, 4), 0, 1, Set.of(), reach)))
        .singleElement()
        .asString()
        .contains("action is NaN", "largest value", "index")
        .doesNotContain("periodic");
  }

  @Test
  void hmcRefusesAFalseSymmetryThatWouldBiasIt() {
    Checks.assertRefused(
        () -> Hmc.of(claimant(1, 1, Symmetry.SIGN_FLIP)).generate(100, 1), "SIGN_FLIP");
  }

  /** With no sign flip the network is not odd. Z = (2π)^(V/2) exp(V tilt² / 8). */
  @Test
  void aRealFieldWithoutZ2IsSampledExactly() {
    Theory theory = claimant(1, 1, Symmetry.TRANSLATION);
    Model model = Trainer.of(theory).updates(500).fit(Hmc.of(theory).generate(4096, 1), 1);
    Checks.assertAgrees(
        "log Z",
        Analysis.of(Sampler.of(model).draw(2048, 2)).logZ().orElseThrow(),
        6 * Math.log(2 * Math.PI) + 1.5,
        0.003);
  }
}
