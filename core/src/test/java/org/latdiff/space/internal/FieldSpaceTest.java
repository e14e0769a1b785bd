package org.latdiff.space.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.Checks;
import org.latdiff.analysis.Analysis;
import org.latdiff.analysis.internal.data.DataCheck;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.Trainer;
import org.latdiff.diffusion.internal.Chart;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.ModelFiles;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.Harmonics;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.TheoryCheck;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.TheoryPlugin;

/** The whole path for a field whose tangent is shorter than itself. */
class FieldSpaceTest {
  /** I_0(1) and I_1(1). */
  private static final double BESSEL_0 = 1.2660658778;

  private static final double BESSEL_1 = 0.5651591040;

  /** Free spins in a magnetic field, S = −Σ cos θ. */
  private record Paramagnet(Lattice lattice)
      implements Theory, Spaces.Own, TheoryPlugin, Chart.Shaped {
    @Override
    public UnitVectors space() {
      return new UnitVectors(lattice);
    }

    @Override
    public double action(double[] spins) {
      return -IntStream.range(0, lattice.volume()).mapToDouble(x -> spins[2 * x]).sum();
    }

    @Override
    public void force(double[] spins, double[] out) {
      Arrays.setAll(out, x -> -spins[2 * x + 1]);
    }

    @Override
    public String name() {
      return "paramagnet";
    }

    @Override
    public Map<String, Double> couplings() {
      return Map.of();
    }

    @Override
    public Geometry geometry() {
      return Geometry.ANGLE_SITES;
    }

    @Override
    public int fieldSize() {
      return space().size();
    }

    @Override
    public Set<Symmetry> symmetries() {
      return Set.of();
    }

    @Override
    public List<Observable> observables() {
      return List.of(Observable.ACTION_DENSITY);
    }

    @Override
    public Theory with(Lattice other, Map<String, Double> couplings) {
      return new Paramagnet(other);
    }

    @Override
    public Theory example() {
      return this;
    }

    @Override
    public Chart shaped(Theory theory) {
      return new Chart.Direct(theory, new AnglesOfSpins());
    }
  }

  private record AnglesOfSpins() implements FieldView {
    @Override
    public String word() {
      return "spins";
    }

    @Override
    public Features.Local features(
        Lattice lattice, List<Double> smearings, int harmonics, NoiseScale scale) {
      return Harmonics.ofSites(lattice, harmonics);
    }

    @Override
    public ScoreNetwork aroundLocal(Lattice lattice, ScoreNetwork inner) {
      return new OnAngles(new UnitVectors(lattice), inner);
    }
  }

  private record OnAngles(UnitVectors space, ScoreNetwork inner) implements ScoreNetwork {
    @Override
    public int batch() {
      return inner.batch();
    }

    @Override
    public void forward(double[][] x, double[] times, double[][] out, boolean tangents) {
      inner.forward(
          Arrays.stream(x).map(space::angles).toArray(double[][]::new), times, out, tangents);
    }

    @Override
    public void backward(double[][] outGradient) {
      inner.backward(outGradient);
    }

    @Override
    public void tangent(double[][] direction, double[][] out) {
      inner.tangent(direction, out);
    }

    @Override
    public void exactTrace(double[] out) {
      inner.exactTrace(out);
    }
  }

  @Test
  void hmcChecksFilesTrainingAndTheSolverAllGoThroughTheSpace(@TempDir Path folder) {
    Theory theory = new Paramagnet(Lattice.of(3));
    Theory.register(theory);
    Map<String, Double> exact = Map.of("action_density", -BESSEL_1 / BESSEL_0);
    EnsembleFiles.write(Hmc.of(theory).generate(8192, 1), folder.resolve("chains"));
    Ensemble chains = EnsembleFiles.read(folder.resolve("chains"));
    ModelFiles.write(
        Trainer.of(theory).localNetwork(8, 0).updates(500).fit(chains, 1), folder.resolve("model"));
    Analysis drawn =
        Analysis.of(Sampler.of(ModelFiles.read(folder.resolve("model"))).draw(4096, 2));

    assertThat(TheoryCheck.problems(theory)).isEmpty();
    assertThat(DataCheck.warnings(StoredEnsemble.of(chains))).isEmpty();
    assertThat(Disk.opening(folder.resolve("chains/configs.npy"))).contains("(8192, 3, 2)");
    Checks.assertAgrees(Analysis.of(chains), exact, 0.01);
    Checks.assertAgrees(drawn, exact, 0.01);
    Checks.assertAgrees(
        "log Z", drawn.logZ().orElseThrow(), 3 * Math.log(2 * Math.PI * BESSEL_0), 0.005);
    // The prior alone has an ESS of 0.35.
    assertThat(drawn.ess().orElseThrow()).isGreaterThan(0.9);
  }
}
