package org.latdiff.diffusion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.latdiff.Checks;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.network.internal.score.CavityArchitecture;
import org.latdiff.network.internal.score.LocalArchitecture;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.On;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.formula.Definition;
import org.latdiff.theory.internal.formula.FormulaTheory;

/** Small cavity networks on rings, whose log Z a transfer matrix gives. */
class SpinModelsTest {
  private static final int SITES = 4;
  private static final Settings SMALL =
      Settings.NONE
          .with(TrainingSettings.WIDTH, 8)
          .with(TrainingSettings.CHANNELS, 2)
          .with(TrainingSettings.DEPTH, 1);

  private static Theory ring(Definition.Field field, int components, String action, double h) {
    return FormulaTheory.of(
        new Definition("ring", field, components, action, Map.of("h", h), Map.of()),
        Lattice.of(SITES));
  }

  private static Theory angles(double source) {
    return ring(Definition.Field.ANGLE, 1, "-cos(phi[1] - phi) - h*cos(phi - 1)", source);
  }

  private static Model train(Theory theory, Settings settings, int updates) {
    return Trainer.of(theory)
        .with(settings)
        .updates(updates)
        .fit(Hmc.of(theory).generate(1024, 1), 1);
  }

  private static void assertExact(Theory theory, double logZ) {
    Model model = train(theory, SMALL, 300);
    Analysis draws = Analysis.reweighted(Sampler.of(model).draw(2048, 2));
    assertThat(TrainedModel.of(model).architecture()).isInstanceOf(CavityArchitecture.class);
    assertThat(draws.ess().orElseThrow()).isGreaterThan(0.95);
    Checks.assertAgrees("log Z", draws.logZ().orElseThrow(), logZ, 0.005);
  }

  /** The eigenvalues are the modified spherical Bessel functions i_l(β), each 2l + 1 times. */
  @Test
  void heisenbergsSpins() {
    double beta = 1.5;
    double z = 0;
    double before = Math.cosh(beta) / beta;
    double now = Math.sinh(beta) / beta;
    for (int l = 0; l < 8; l++) {
      z += (2 * l + 1) * Math.pow(now, SITES);
      double next = before - (2 * l + 1) * now / beta;
      before = now;
      now = next;
    }
    assertExact(On.of(3, Lattice.of(SITES), beta), Math.log(z));
  }

  @Tag("slow")
  @Test
  void anglesWithASource() {
    int nodes = 24;
    double step = 2 * Math.PI / nodes;
    RealMatrix transfer = new Array2DRowRealMatrix(nodes, nodes);
    for (int i = 0; i < nodes * nodes; i++) {
      double from = i % nodes * step;
      int row = i / nodes;
      transfer.setEntry(
          row, i % nodes, step * Math.exp(Math.cos(row * step - from) + 0.7 * Math.cos(from - 1)));
    }
    assertExact(angles(0.7), Math.log(transfer.power(SITES).getTrace()));
  }

  /** Each of the two components is a free field. */
  @Tag("slow")
  @Test
  void freeVectors() {
    double logZ = 0;
    for (int k = 0; k < SITES; k++) {
      logZ += Math.log(Math.PI / (0.5 + 2 - 2 * Math.cos(2 * Math.PI * k / SITES)));
    }
    assertExact(
        ring(Definition.Field.VECTOR, 2, "dot(phi[1] - phi, phi[1] - phi) + h*dot(phi, phi)", 0.5),
        logZ);
  }

  @Test
  void settingsOfTheLocalNetworkStillChooseItForAngles() {
    for (Settings given :
        List.of(
            Settings.NONE.with(TrainingSettings.NOISE, TrainingSettings.Noise.PLAIN),
            Settings.NONE.with(TrainingSettings.DEPTH, 3),
            Settings.NONE.with(TrainingSettings.C0, 0.1))) {
      assertThat(Training.check(angles(0), given, 1)).isInstanceOf(LocalArchitecture.class);
    }
  }

  @Test
  void whatDoesNotGoTogetherIsRefused() {
    Theory spins = On.of(3, Lattice.of(SITES), 1);
    Settings cavity = Settings.NONE.with(TrainingSettings.NET, TrainingSettings.Net.CAVITY);
    Settings plain = cavity.with(TrainingSettings.NOISE, TrainingSettings.Noise.PLAIN);
    Checks.assertRefused(
        () -> Training.check(Phi4.of(Lattice.of(4, 4), 0.5, 1), cavity, 1), "for vectors");
    Checks.assertRefused(() -> Training.check(angles(0), plain, 1), "each other");
    Checks.assertRefused(() -> Training.check(spins, plain, 1), "heat-kernel");
    Checks.assertRefused(
        () -> Training.check(spins, cavity.with(TrainingSettings.DEPTH, 3), 1), "depth");
    Checks.assertRefused(
        () ->
            Training.check(
                spins, Settings.NONE.with(TrainingSettings.NET, TrainingSettings.Net.UNET), 1),
        "only the cavity network");
  }

  @Test
  void aSymmetricNetworkCannotGoOnToATheoryWithASource() {
    TrainedModel start =
        TrainedModel.of(train(angles(0), SMALL.with(TrainingSettings.POLISH, 0.0), 2));
    Ensemble data = Hmc.of(angles(0.7)).generate(64, 1);
    Checks.assertRefused(() -> Training.plan(data, Settings.NONE, start, 1, 1), "symmetries");
  }
}
