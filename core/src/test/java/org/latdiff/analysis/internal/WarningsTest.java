package org.latdiff.analysis.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latdiff.Checks;
import org.latdiff.Warning;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.sampling.SolverError;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Toy;
import org.latdiff.util.internal.Rng;

/** Draws of a Gaussian toy from Gaussians of other widths, whose weights are known in full. */
class WarningsTest {
  static Ensemble draws(int count, double width, double logQOffset) {
    Provenance provenance =
        new Provenance(
            new SamplingPlan.Flow(
                Solver.RK4, new SolverError(8, 0, 0), Optional.empty(), 32, "point", true),
            1,
            List.of(),
            List.of());
    return new StoredEnsemble(Toy.of(1, 0), count, provenance) {
      @Override
      public float[] storedField(int index) {
        return new float[] {(float) (width * Rng.of(1, "toy", index).gaussian())};
      }

      @Override
      protected double storedLogQ(int index) {
        double z = storedField(index)[0] / width;
        return logQOffset - z * z / 2 - Math.log(width * Math.sqrt(2 * Math.PI));
      }
    };
  }

  @Test
  void soundWeightsRaiseNoWarningAndRawMeansDo() {
    Ensemble wide = draws(20_000, 1.5, 0);
    assertThat(Analysis.reweighted(wide).warnings()).isEmpty();
    Checks.assertAgrees("reweighted", Analysis.reweighted(wide).estimate(Toy.PHI2), 1, 0.02);
    Checks.assertAgrees("metropolis", Analysis.metropolis(wide).estimate(Toy.PHI2), 1, 0.02);
    Checks.assertAgrees("raw", Analysis.raw(wide).estimate(Toy.PHI2), 1.5 * 1.5, 0.04);
    assertThat(Analysis.raw(wide).warnings()).singleElement().asString().contains("biased");
  }

  /** For two centred Gaussians the rate is (4/π) arctan of the ratio of their widths. */
  @Test
  void theAcceptanceRateIsKnown() {
    assertThat(Analysis.of(draws(100_000, 1.5, 0)).acceptance().orElseThrow())
        .isCloseTo(4 / Math.PI * Math.atan(1 / 1.5), within(0.008));
  }

  @Test
  void anObservableOfTheUsersOwnIsMeasured() {
    Observable cosine = Observable.mean("phi2", (theory, phi) -> Math.cos(phi[0]));
    Checks.assertAgrees(
        "cos", Analysis.of(draws(20_000, 1.5, 0)).estimate(cosine), Math.exp(-0.5), 0.006);
  }

  @Test
  void fewEffectiveSamples() {
    assertThat(Analysis.of(draws(40, 1.5, 0)).warnings())
        .anyMatch(line -> line.contains("too few samples") && line.contains("`n`"));
  }

  @Test
  void aHeavyTail() {
    assertThat(Analysis.of(draws(100_000, 0.2, 0)).warnings())
        .anyMatch(line -> line.contains("heavy tail"));
  }

  /** Weights at the quantiles of a Pareto tail of shape 0.68. */
  private static List<String> codesOfAParetoTail(int count) {
    return codesOf(count, share -> -0.68 * Math.log(share));
  }

  private static List<String> codesOf(int count, DoubleUnaryOperator logQuantile) {
    WeightMonitor monitor = new WeightMonitor(StoredEnsemble.of(draws(count, 1, 0)));
    IntStream.range(0, count)
        .forEach(i -> monitor.add(i, logQuantile.applyAsDouble((i + 0.5) / count)));
    return monitor.warnings().stream().map(Warning::code).toList();
  }

  /** The threshold is 1 − 1/log₁₀ N = 0.60 for 320 draws, and reaches 0.7 at 2200. */
  @Test
  void aSmallSampleBearsALighterTail() {
    assertThat(codesOfAParetoTail(320)).contains("heavy-tail");
    assertThat(codesOfAParetoTail(100_000)).doesNotContain("heavy-tail");
  }

  @Test
  void aTailOnTopOfWeightsThatAreAllButEqualIsHarmless() {
    assertThat(codesOf(320, share -> Math.log(1 + 0.01 * Math.pow(share, -0.68)))).isEmpty();
  }

  @Test
  void aWrongNormalisationThatTheEssCannotSee() {
    assertThat(Analysis.of(draws(20_000, 1.5, 0.1)).warnings())
        .anyMatch(line -> line.contains("exact solution on log Z"));
  }

  @Test
  void aNanIsRefused() {
    Checks.assertRefused(() -> Analysis.of(draws(10, 1, Double.NaN)), "log q of field 0", "NaN");
  }
}
