package org.latdiff.diffusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.theory.SiteTheory.hop;
import static org.latdiff.theory.SiteTheory.real;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.Checks;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.ModelFiles;
import org.latdiff.io.TheoryFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.network.internal.score.LocalArchitecture;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Quadrature;

/** Models and variates of real fields that lack some symmetry of φ⁴. */
class AsymmetryTest {
  private static final double MEAN = 5;

  /** A free field about 5, with unequal axes and one diagonal. */
  private static final Theory FREE =
      TheoryFiles.parse(
          "action = 'd = phi - 5; d * (d - 0.2*(phi[1,0] - 5) - 0.5*(phi[0,1] - 5) - 0.2*(phi[1,1]"
              + " - 5))'",
          Lattice.of(4, 4));

  private static final Ensemble FIELDS = Hmc.of(FREE).threads(1).generate(2048, 1);

  @TempDir Path folder;

  private static DoubleStream eigenvalues() {
    return IntStream.range(0, 16)
        .mapToDouble(
            k -> {
              int row = k / 4;
              return 1 - 0.2 * quarter(row) - 0.5 * quarter(k) - 0.2 * quarter(row + k);
            });
  }

  private static double quarter(int turns) {
    return Math.cos(Math.PI / 2 * turns);
  }

  private static LocalArchitecture network(Theory theory) {
    return (LocalArchitecture) Training.check(theory, Settings.NONE, 1);
  }

  @Test
  void phi4AsAFormulaGetsTheNetworkOfTheBuiltInTheory() {
    for (String extents : List.of("8x8", "8x16")) {
      Lattice lattice = Lattice.parse(extents);
      Theory typed =
          TheoryFiles.parse("action = 'phi^4/2 - 0.67*phi*(phi[1,0] + phi[0,1])'", lattice);
      assertThat(network(typed)).isEqualTo(network(Phi4.of(lattice, 0.67, 0.5)));
    }
  }

  @Tag("slow")
  @Test
  void aStoredModelWithoutSymmetriesGivesTheExactLogZ() {
    Path file = folder.resolve("free.safetensors");
    ModelFiles.write(Trainer.of(FREE).threads(1).updates(400).fit(FIELDS, 1), file);
    Model model = ModelFiles.read(file);
    Ensemble draws = Sampler.of(model).threads(1).draw(512, 2);
    Analysis analysis = Analysis.reweighted(draws);
    assertThat(analysis.ess().orElseThrow()).isGreaterThan(0.85);
    double logZ = eigenvalues().map(value -> Math.log(Math.PI / value) / 2).sum();
    Checks.assertAgrees("log Z", analysis.logZ().orElseThrow(), logZ, 0.02);
    assertThat(Sampler.of(model).threads(1).logQ(List.of(draws.field(0)))[0])
        .isCloseTo(draws.logQ(0), within(0.05));
  }

  @Test
  void anOddModelIsNoStartForATheoryWithASource() {
    Theory even = TheoryFiles.parse("action = 'phi^4 - h*phi'\ncouplings.h = 0", Lattice.of(2));
    Theory tilted = even.with(even.lattice(), Map.of("h", 0.1));
    Model start = Trainer.of(even).updates(1).fit(Hmc.of(even).generate(64, 1), 1);
    Ensemble data = Hmc.of(tilted).generate(64, 1);
    Checks.assertRefused(
        () -> Training.plan(data, Settings.NONE, TrainedModel.of(start), 1, 1),
        "symmetry",
        "`from`");
  }

  @Test
  void variatesOfAFreeFieldLeaveNextToNoNoise() {
    Analysis improved = Analysis.improved(FIELDS);
    double variance = eigenvalues().map(value -> 0.5 / value).sum() / 16;
    Checks.assertAgrees(improved, Map.of("magnetization", MEAN), 1e-4);
    Checks.assertAgrees(improved, Map.of("phi2", MEAN * MEAN + variance), 1e-4);
    Checks.assertAgrees(improved, Map.of("susceptibility", 5.0), 0.002);
  }

  /** Two wells that a source tilts, where the sign of M is nearly all of its noise. */
  @Test
  void aWeakSourceLeavesTheSignFlipAsAVariate() {
    Theory tilted = real("1", x -> Math.pow(x * x - 4, 2) - 0.1 * x, hop(0, 1));
    DoubleUnaryOperator weight = x -> Math.exp(-tilted.action(new double[] {x}));
    double exact =
        Quadrature.integrate(x -> x * weight.applyAsDouble(x), -4, 4, 40)
            / Quadrature.integrate(weight, -4, 4, 40);
    Analysis improved = Analysis.improved(Hmc.of(tilted).threads(1).generate(4096, 1));
    Checks.assertAgrees("M", improved.estimate(Phi4.MAGNETIZATION), exact, 0.002);
  }
}
