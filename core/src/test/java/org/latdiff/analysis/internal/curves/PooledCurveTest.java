package org.latdiff.analysis.internal.curves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.stats.internal.Fluctuating;
import org.latdiff.util.internal.Sums;
import org.latdiff.variates.internal.integration.Thermodynamics;

class PooledCurveTest {
  private static final List<Double> SAMPLED = List.of(1.0, 1.3, 1.7, 2.1);
  private static final double BETWEEN = 1.5;

  private static PooledCurve curve(
      boolean linear,
      List<Double> sampled,
      List<Double> wanted,
      List<String> names,
      Function<Oscillators, StoredEnsemble> ensemble) {
    return new PooledCurve(
        new PooledCurve.Plan(new Oscillators(1, linear), "g", sampled, wanted, names),
        g -> ensemble.apply(new Oscillators(g, linear)),
        1);
  }

  private static long seed(int trial, Oscillators theory) {
    return 1000L * trial + Math.round(100 * theory.g());
  }

  private static double pull(Fluctuating estimate, double truth) {
    return (estimate.value() - truth) / estimate.error();
  }

  /** Each column of pulls has a mean of 0 and a spread of 1, within four errors. */
  private static void assertStandard(int trials, IntFunction<double[]> trial) {
    List<double[]> rows = IntStream.range(0, trials).mapToObj(trial).toList();
    for (int c = 0; c < rows.get(0).length; c++) {
      int column = c;
      double[] pulls = rows.stream().mapToDouble(row -> row[column]).toArray();
      assertThat(Sums.mean(pulls)).as("mean %d", c).isCloseTo(0, within(4 / Math.sqrt(trials)));
      assertThat(Sums.spread(pulls))
          .as("spread %d", c)
          .isCloseTo(1, within(4 / Math.sqrt(2.0 * trials)));
    }
  }

  /** The difference of log Z between two points tests their covariance. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"true, 1.05, false", "false, 1.002, false", "true, 1.05, true"})
  void pooledDrawsHaveHonestErrors(boolean linear, double wider, boolean oneSeed) {
    Oscillators middle = new Oscillators(BETWEEN, linear);
    Oscillators end = new Oscillators(2.1, linear);
    assertStandard(
        100,
        trial -> {
          PooledCurve curve =
              curve(
                  linear,
                  SAMPLED,
                  List.of(BETWEEN),
                  List.of(),
                  theory -> theory.draws(512, wider, 0, oneSeed ? trial : seed(trial, theory)));
          assertThat(curve.links()).isEqualTo(3);
          Thermodynamics inside = curve.at(BETWEEN).thermodynamics();
          Thermodynamics last = curve.at(2.1).thermodynamics();
          return new double[] {
            pull(inside.logZ(), middle.logZ()),
            pull(inside.slope(), middle.slope()),
            pull(inside.curvature(), middle.curvature()),
            pull(last.logZ(), end.logZ()),
            pull(last.slope(), end.slope()),
            pull(last.logZ().plus(-1, inside.logZ()), end.logZ() - middle.logZ())
          };
        });
  }

  /** Σ φ² has τ_int = 2.3 here, so errors that ignored it would be half of the true ones. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void pooledChainsCarryTheirAutocorrelation(boolean linear) {
    Oscillators middle = new Oscillators(BETWEEN, linear);
    assertStandard(
        50,
        trial -> {
          PooledCurve.Point point =
              curve(
                      linear,
                      List.of(1.0, 1.3, 1.7),
                      List.of(BETWEEN),
                      List.of("stiffness"),
                      theory -> theory.chain(2048, 0.8, seed(trial, theory)))
                  .at(BETWEEN);
          return new double[] {
            pull(point.logZ().orElseThrow(), middle.logZ() - new Oscillators(1, linear).logZ()),
            pull(point.observables().get("stiffness"), middle.stiffness())
          };
        });
  }

  @Test
  void anObservableMayDependOnTheCoupling() {
    PooledCurve.Point point =
        curve(
                true,
                SAMPLED,
                List.of(BETWEEN),
                List.of("cosine"),
                own -> own.chain(2048, 0, seed(1, own)))
            .at(BETWEEN);
    assertThat(point.doubts()).isEmpty();
    Checks.assertAgrees(
        "cosine",
        point.observables().get("cosine").estimate(),
        StrictMath.exp(-BETWEEN * BETWEEN / 2),
        0.003);
  }

  @Test
  void closeNeighboursShrinkTheErrorOfLogZ() {
    Function<List<Double>, Double> error =
        sampled ->
            curve(true, sampled, List.of(), List.of(), own -> own.draws(2048, 1.1, 0, seed(1, own)))
                .at(1)
                .logZ()
                .orElseThrow()
                .error();
    assertThat(error.apply(List.of(0.96, 0.98, 1.0, 1.02, 1.04)))
        .isCloseTo(error.apply(List.of(1.0)) / Math.sqrt(5), withinPercentage(15));
  }

  /** A model that misses a tenth of the theory at one point has log q too high by 0.1 there. */
  @Test
  void aPointWhoseLogZIsOffIsDoubted() {
    DoubleFunction<List<Warning>> doubts =
        slip ->
            curve(
                    true,
                    SAMPLED,
                    List.of(),
                    List.of(),
                    own -> own.draws(2048, 1.05, own.g() == 1.3 ? slip : 0, seed(1, own)))
                .doubts();
    assertThat(doubts.apply(0)).isEmpty();
    assertThat(doubts.apply(0.1)).extracting(Warning::code).containsExactly("points-disagree");
  }

  /** The weights are the quantiles of a Pareto distribution with the shape 0.8. */
  @Test
  void theTailOfPooledWeightsIsTested() {
    int size = 16_384;
    IntToDoubleFunction slip = index -> 0.8 * StrictMath.log((index + 0.5) / size);
    PooledCurve curve =
        curve(
            true,
            List.of(0.98, 1.0),
            List.of(),
            List.of(),
            own -> own.draws(size, 1, slip, seed(1, own)));
    assertThat(curve.links()).isOne();
    assertThat(curve.doubts()).extracting(Warning::code).contains("heavy-tail");
  }

  @Test
  void aGapIsOutOfReachAndLeavesTheChangeOfLogZUnknown() {
    PooledCurve curve =
        curve(
            true,
            List.of(1.0, 30.0),
            List.of(1.1, 6.0),
            List.of("stiffness"),
            own -> own.chain(2048, 0, seed(1, own)));
    assertThat(curve.links()).isZero();
    assertThat(curve.at(1.1).doubts()).isEmpty();
    assertThat(curve.at(6).doubts()).extracting(Warning::code).contains("out-of-reach");
    assertThat(curve.at(30).logZ()).isEmpty();
    Checks.assertAgrees(
        "stiffness", curve.at(30).observables().get("stiffness").estimate(), 30, 0.3);
  }
}
