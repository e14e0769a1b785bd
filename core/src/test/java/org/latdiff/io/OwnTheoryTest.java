package org.latdiff.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.Checks;
import org.latdiff.diffusion.Trainer;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.TheoryCheck;
import org.latdiff.util.internal.Sums;
import org.latdiff.workflow.Catalogue;
import org.latdiff.workflow.Listener;
import org.latdiff.workflow.Workflow;

/** The ways in which a user's theory can differ from what its name and couplings say. */
class OwnTheoryTest {
  @TempDir Path folder;

  /**
   * S = stiffness Σ (1 − cos φ) on angles and stiffness Σ φ²/2 on the line. The stiffness is not
   * among its couplings.
   */
  private record Hidden(
      String name, Geometry geometry, double stiffness, double forceFactor, double[] scratch)
      implements Theory {
    Hidden(String name, Geometry geometry, double stiffness) {
      this(name, geometry, stiffness, 1, null);
    }

    @Override
    public Lattice lattice() {
      return Lattice.of(4);
    }

    @Override
    public Map<String, Double> couplings() {
      return Map.of();
    }

    @Override
    public double action(double[] phi) {
      double[] terms = scratch == null ? new double[phi.length] : scratch;
      Arrays.setAll(terms, i -> geometry.isCircle() ? 1 - Math.cos(phi[i]) : phi[i] * phi[i] / 2);
      if (scratch != null) {
        // As long an action as a real one, which other threads interrupt even if they share one
        // core.
        LockSupport.parkNanos(100_000);
      }
      return stiffness * Sums.total(terms);
    }

    @Override
    public void force(double[] phi, double[] out) {
      Arrays.setAll(
          out, i -> -forceFactor * stiffness * (geometry.isCircle() ? Math.sin(phi[i]) : phi[i]));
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
      return this;
    }
  }

  private static final Settings FEW = Settings.NONE.with(HmcSettings.N, 64);

  @Test
  void aFileIsNotOpenedWithAnotherAction() {
    Theory.register(new Hidden("hidden", Geometry.REAL_SITES, 1));
    Theory stiff = new Hidden("hidden", Geometry.REAL_SITES, 2);
    Ensemble data = Hmc.of(stiff).generate(64, 1);
    EnsembleFiles.write(data, folder.resolve("data"));
    ModelFiles.write(Trainer.of(stiff).updates(2).fit(data, 1), folder.resolve("model"));
    Checks.assertRefused(
        () -> EnsembleFiles.read(folder.resolve("data")), "another action", "couplings()");
    Checks.assertRefused(() -> ModelFiles.read(folder.resolve("model")), "another action");
    Checks.assertRefused(
        () -> Trainer.of(new Hidden("hidden", Geometry.REAL_SITES, 1)).fit(data, 1),
        "trainer's theory");

    // Rounding may differ between machines.
    Theory.register(new Hidden("hidden", Geometry.REAL_SITES, 2 + 1e-13));
    assertThat(EnsembleFiles.read(folder.resolve("data")).size()).isEqualTo(64);
  }

  @Test
  void anEditedActionDoesNotFindItsWorkDone() {
    Workflow.create().generate(new Hidden("edited", Geometry.REAL_SITES, 1), FEW, folder);
    Workflow.create().generate(new Hidden("edited", Geometry.REAL_SITES, 1), FEW, folder);
    Checks.assertRefused(
        () ->
            Workflow.create()
                .generate(new Hidden("edited", Geometry.REAL_SITES, 1.001), FEW, folder),
        "another action");
  }

  @Test
  void norDoesItGoOnWithUnfinishedWork() {
    Listener interrupting =
        new Listener() {
          @Override
          public void advance(String task, long done, long total) {
            if (task.equals("generating")) {
              throw new IllegalStateException("interrupted");
            }
          }
        };
    assertThatThrownBy(
            () ->
                Workflow.create()
                    .listener(interrupting)
                    .generate(new Hidden("begun", Geometry.REAL_SITES, 1), FEW, folder))
        .hasMessage("interrupted");
    Checks.assertRefused(
        () -> Workflow.create().generate(new Hidden("begun", Geometry.REAL_SITES, 2), FEW, folder),
        "another action");
  }

  @Test
  void aBuiltInNameDoesNotSkipTheChecks() {
    Checks.assertRefused(
        () ->
            Hmc.of(new Hidden(Catalogue.theories().get(0).name(), Geometry.REAL_SITES, 1, 2, null))
                .generate(64, 1),
        "finite differences");
  }

  @Test
  void sharedScratchSpaceIsCaught() {
    assertThat(TheoryCheck.problems(new Hidden("shared", Geometry.REAL_SITES, 1, 1, new double[4])))
        .singleElement()
        .asString()
        .contains("threads");
  }

  @Test
  void aModelOfOtherFieldsIsNoStart() {
    Theory real = new Hidden("either", Geometry.REAL_SITES, 1);
    TrainedModel start =
        TrainedModel.of(
            Trainer.of(real)
                .with(Settings.NONE.with(TrainingSettings.NOISE, TrainingSettings.Noise.VE))
                .updates(2)
                .fit(Hmc.of(real).generate(64, 1), 1));
    Ensemble angles = Hmc.of(new Hidden("either", Geometry.ANGLE_SITES, 1)).generate(64, 1);
    Checks.assertRefused(() -> Training.plan(angles, Settings.NONE, start, 1, 1), "made of");
  }
}
