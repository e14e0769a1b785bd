package org.latdiff.theories.internal.schwinger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.Progress;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.theory.Move;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Schwinger;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.gauge.PlanarAngles;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.theory.internal.update.Update;
import org.latdiff.util.internal.Rng;

/** The references reweight pure gauge fields by a dense determinant. */
class SchwingerTest {
  private static final Schwinger SMALL = Schwinger.of(Lattice.of(4, 4), 2, 0.25);

  private static void assertSmallLattice(Function<Observable, Estimate> estimates) {
    // Without the fermions the plaquette is 0.70, and χ_Q is twice as large.
    Checks.assertAgrees(
        "plaquette", estimates.apply(PlanarAngles.PLAQUETTE), Estimate.of(0.7397, 0.0004), 0.003);
    Checks.assertAgrees(
        "χ_Q",
        estimates.apply(PlanarAngles.SUSCEPTIBILITY),
        Estimate.of(0.1422 / 16, 0.0011 / 16),
        0.012 / 16);
    Checks.assertAgrees(
        "condensate", estimates.apply(Schwinger.CONDENSATE), Estimate.of(1.6957, 0.0004), 0.004);
  }

  @Test
  void theUsualChainHasTheReferenceValues() {
    Analysis small = Analysis.of(Hmc.of(SMALL).generate(4096, 1));
    assertSmallLattice(small::estimate);
    assertThat(small.checks()).isEmpty();
    Analysis oblong =
        Analysis.of(Hmc.of(Schwinger.of(Lattice.of(4, 6), 1.5, 0.26)).generate(2048, 1));
    Checks.assertAgrees(
        "plaquette", oblong.estimate(PlanarAngles.PLAQUETTE), Estimate.of(0.6504, 0.0006), 0.004);
    Checks.assertAgrees(
        "condensate", oblong.estimate(Schwinger.CONDENSATE), Estimate.of(1.7261, 0.0007), 0.005);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void soDoPseudofermions(double mass) {
    Update hmc = SchwingerPlugin.hmc(SMALL, OptionalDouble.of(mass));
    Move shift = SMALL.moves().get(0);
    Measurements measurements =
        new Measurements(
            SMALL,
            List.of(PlanarAngles.PLAQUETTE, PlanarAngles.SUSCEPTIBILITY, Schwinger.CONDENSATE));
    ChainHistory history = new ChainHistory(measurements.count(), List.of(10_000));
    Rng random = Rng.of(1, "pseudofermions", 0);
    double[] field = Spaces.of(SMALL).cold();
    for (int n = -100; n < 10_000; n++) {
      hmc.apply(field, new Pace.Trajectory(4, 0.2, 0.25), random);
      shift.apply(field, random);
      if (n >= 0) {
        history.add(measurements.row(field));
      }
    }
    assertSmallLattice(observable -> measurements.estimate(observable, history).estimate());
  }

  @Test
  void aModelThatBeganWithoutFermionsHasThemToo() {
    Settings narrow =
        Settings.NONE.with(TrainingSettings.UPDATES, 300).with(TrainingSettings.WIDTH, 8);
    TrainedModel quenched =
        Training.plan(Hmc.of(U1.of(SMALL.lattice(), 2)).generate(2048, 1), narrow, null, 1, 2)
            .run(Progress.SILENT);
    TrainedModel model =
        Training.plan(
                Hmc.of(SMALL).generate(2048, 2),
                Settings.NONE.with(TrainingSettings.UPDATES, 600),
                quenched,
                1,
                2)
            .run(Progress.SILENT);
    assertThat(model.parameterCount()).isGreaterThan(quenched.parameterCount());
    Analysis draws = Analysis.of(Sampler.of(model).draw(8192, 3));
    assertSmallLattice(draws::estimate);
    Checks.assertAgrees("log Z", draws.logZ().orElseThrow(), Estimate.of(73.600, 0.003), 0.02);
    assertThat(draws.correlators().get("pion")).hasSize(4);
  }

  /** It falls by (2κ)² with each step, and so passes 1e-145 after 18. */
  @Test
  void aPionThatLeavesTheRangeOfADoubleIsReported() {
    Settings brief =
        Settings.NONE.with(HmcSettings.THERMALISATION, 10).with(HmcSettings.THINNING, 1);
    Theory heavy = Schwinger.of(Lattice.of(2, 40), 1, 4e-5);
    assertThat(Analysis.of(Hmc.of(heavy).with(brief).generate(8, 1)).warnings())
        .anyMatch(line -> line.startsWith("pion falls below 1e-145 at separation 18,"));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 7, 16})
  void thePionMassIsThatOfACosh(int period) {
    double[] values =
        IntStream.of(period / 4, period / 2)
            .mapToDouble(t -> 3 * Math.cosh(0.4 * (period / 2.0 - t)))
            .toArray();
    assertThat(FermionObservables.pionMass(period).value(SMALL, values))
        .isCloseTo(0.4, within(1e-12));
  }
}
