package org.latdiff.diffusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latdiff.Checks;
import org.latdiff.NumericalException;
import org.latdiff.Progress;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.sampling.SolverError;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.SamplingSettings.Trace;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Sums;

class TrainerAndSamplerTest {
  private static final Theory THEORY = Phi4.of(Lattice.of(4, 3), 0.67, 0.5);
  private static final Ensemble DATA = Hmc.of(THEORY).generate(4096, 1);
  private static final Trainer TRAINER = Trainer.of(THEORY).localNetwork(8, 2).updates(300);
  private static final Model MODEL = TRAINER.threads(1).fit(DATA, 1);

  private static SamplingPlan.Flow plan(Ensemble draws) {
    return (SamplingPlan.Flow) StoredEnsemble.of(draws).provenance().plan();
  }

  private static float[] weights(Model model) {
    return TrainedModel.of(model).weights();
  }

  @Test
  void trainingDependsOnTheSeedAndNotOnTheThreads() {
    assertThat(weights(TRAINER.threads(3).fit(DATA, 1))).isEqualTo(weights(MODEL));
    assertThat(weights(TRAINER.fit(DATA, 2))).isNotEqualTo(weights(MODEL));
  }

  @Test
  void aDrawDependsOnlyOnTheModelTheSeedAndItsIndex() {
    Ensemble few = Sampler.of(MODEL).threads(1).draw(37, 5);
    Checks.assertSameFields(few, Sampler.of(MODEL).threads(3).draw(200, 5), 37);
    assertThat(Sampler.of(MODEL).draw(1, 6).field(0)).isNotEqualTo(few.field(0));
    assertThat(IntStream.range(0, 37).mapToObj(few::logQ)).doesNotHaveDuplicates();
  }

  @Test
  void aLossThatTurnsNanStopsTraining() {
    Settings reckless =
        Settings.NONE
            .with(TrainingSettings.UPDATES, 100)
            .with(TrainingSettings.LEARNING_RATE, 1e12);
    assertThatThrownBy(() -> Training.plan(DATA, reckless, null, 1, 1).run(Progress.SILENT))
        .isInstanceOf(NumericalException.class)
        .hasMessageContainingAll("NaN", "`learning-rate`");
  }

  @Test
  void tooFewSolverStepsAreReported() {
    assertThat(Analysis.of(Sampler.of(MODEL).steps(2).draw(1024, 1)).warnings())
        .anyMatch(line -> line.contains("solver's error") && line.contains("`steps` 4"));
    assertThat(Analysis.of(Sampler.of(MODEL).draw(1024, 1)).warnings())
        .noneMatch(line -> line.contains("solver"));
  }

  @Test
  void theMeasuredSolverErrorIsTheShiftInLogWeights() {
    Ensemble coarse = Sampler.of(MODEL).steps(4).draw(512, 1);
    Ensemble fine = Sampler.of(MODEL).steps(64).draw(512, 1);
    double[] shifts = new double[512];
    Arrays.setAll(
        shifts,
        i ->
            THEORY.action(fine.field(i))
                + fine.logQ(i)
                - THEORY.action(coarse.field(i))
                - coarse.logQ(i));
    SolverError error = plan(coarse).error();
    // The check rests on 32 draws.
    assertThat(error.bias())
        .isCloseTo(Sums.mean(shifts), within(4 * Sums.spread(shifts) / Math.sqrt(32)));
    assertThat(error.spread() / Sums.spread(shifts)).isBetween(0.5, 2.0);
  }

  @Test
  void trainingFromAModelStartsAtItsWeights() {
    Settings oneStep =
        Settings.NONE.with(TrainingSettings.UPDATES, 1).with(TrainingSettings.LEARNING_RATE, 1e-6);
    Ensemble larger = Hmc.of(THEORY.on(Lattice.of(5, 5))).generate(64, 1);
    TrainedModel tuned =
        Training.plan(larger, oneStep, TrainedModel.of(MODEL), 1, 1).run(Progress.SILENT);
    assertThat(tuned.theory().lattice()).isEqualTo(Lattice.of(5, 5));
    assertThat(tuned.weights()).containsExactly(weights(MODEL), within(1e-5f));
  }

  @Test
  void mismatchesAreRefused() {
    Ensemble gauge = Hmc.of(U1.of(Lattice.of(2, 2), 1)).generate(16, 1);
    Checks.assertRefused(() -> TRAINER.fit(gauge, 1), "u1", "phi4");
    Checks.assertRefused(
        () -> Training.plan(gauge, Settings.NONE, TrainedModel.of(MODEL), 1, 1),
        "model is of phi4");
    Checks.assertRefused(() -> Sampler.of(MODEL).on(Lattice.of(4, 4, 4)), "2 extents");
    Checks.assertRefused(() -> TRAINER.fit(Sampler.of(MODEL).draw(8, 1), 1), "a model's draws");
    Checks.assertRefused(() -> Analysis.reweighted(DATA), "without weights");
  }

  private static StoredEnsemble draw(Settings trace) {
    return StoredEnsemble.of(
        Sampler.of(MODEL)
            .with(trace.with(SamplingSettings.SOLVER, Solver.RK4))
            .steps(16)
            .draw(1024, 1));
  }

  @Test
  void hutchinsonsLogQIsUnbiasedAndItsNoiseIsReported() {
    Ensemble exact = draw(Settings.NONE);
    StoredEnsemble noisy =
        draw(
            Settings.NONE
                .with(SamplingSettings.TRACE, Trace.HUTCHINSON)
                .with(SamplingSettings.PROBES, 2));
    double[] errors =
        IntStream.range(0, 1024).mapToDouble(i -> noisy.logQ(i) - exact.logQ(i)).toArray();
    assertThat(noisy.field(7)).isEqualTo(exact.field(7));
    Checks.assertAgrees("bias", Estimate.of(Sums.mean(errors), Sums.spread(errors) / 32), 0, 0.015);
    // The reported noise rests on 32 draws, so its own error is an eighth.
    assertThat(plan(noisy).probes().orElseThrow().noise() / Sums.spread(errors))
        .isBetween(0.5, 1.5);
    assertThat(Analysis.of(noisy).warnings())
        .anyMatch(line -> line.startsWith("Hutchinson weights are approximate"));
    assertThat(Analysis.of(exact).warnings()).noneMatch(line -> line.contains("Hutchinson"));
  }
}
