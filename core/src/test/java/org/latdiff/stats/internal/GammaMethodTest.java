package org.latdiff.stats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.stats.internal.Chains.autoregressive;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Sums;

class GammaMethodTest {

  @Test
  void reproducesPyerrors() {
    double[] series = new double[1000];
    long state = 1;
    double x = 0;
    for (int i = 0; i < series.length; i++) {
      state = 48_271 * state % 2_147_483_647;
      x = 0.8 * x + state / 2_147_483_647.0 - 0.5;
      series[i] = x;
    }
    Estimate estimate = GammaMethod.analyse(List.of(series)).estimate();
    assertThat(estimate.value()).isCloseTo(0.00636195770675, within(1e-13));
    assertThat(estimate.error()).isCloseTo(0.0506193706714, within(1e-12));
    assertThat(estimate.tauInt().orElseThrow()).isCloseTo(5.44853439691, within(1e-10));
    assertThat(estimate.window()).hasValue(30);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.9})
  void errorsCoverTheTruthTwoTimesInThree(double rho) {
    Checks.assertCovers(
        2000,
        0,
        seed ->
            GammaMethod.analyse(
                    List.of(autoregressive(rho, 3000, seed), autoregressive(rho, 2000, -1 - seed)))
                .estimate());
  }

  @Test
  void longLagsAgreeWithTheDirectSum() {
    double[] x = autoregressive(0.99, 1500, 1);
    Autocovariance gamma = new Autocovariance(List.of(x, new double[] {1, 2, 3}));
    Sums.centre(x);
    for (int lag : new int[] {200, 201, 777, 1499}) {
      double direct =
          IntStream.range(lag, 1500).mapToDouble(i -> x[i] * x[i - lag]).average().orElseThrow();
      assertThat(gamma.at(lag)).isCloseTo(direct, within(1e-10));
    }
  }

  @Test
  void aConstantHasNoError() {
    double[] constant = new double[2000];
    Arrays.fill(constant, 0.1);
    GammaMethod.Result result = GammaMethod.analyse(List.of(constant));
    assertThat(result.doubts()).containsExactly(GammaMethod.Doubt.FROZEN);
    assertThat(result.estimate().error()).isNaN();
  }

  @Test
  void replicasStuckApartGetTheErrorOfTheirScatter() {
    double[] up = Arrays.stream(autoregressive(0, 1000, 1)).map(x -> 1 + 0.1 * x).toArray();
    double[] down = Arrays.stream(autoregressive(0, 1000, 2)).map(x -> -1 + 0.1 * x).toArray();
    GammaMethod.Result result = GammaMethod.analyse(List.of(up, down));
    assertThat(result.doubts()).contains(GammaMethod.Doubt.REPLICAS_DISAGREE);
    assertThat(result.estimate().error()).isCloseTo(1, within(0.02));
  }

  @Test
  void aChainShortBesideItsTauIsDoubted() {
    assertThat(GammaMethod.analyse(List.of(autoregressive(0.99, 500, 1))).doubts())
        .contains(GammaMethod.Doubt.TOO_SHORT);
    assertThat(GammaMethod.analyse(List.of(autoregressive(0.5, 500, 1))).doubts()).isEmpty();
    assertThat(GammaMethod.analyse(List.of(new double[] {1, 2})).doubts())
        .containsExactly(GammaMethod.Doubt.TOO_FEW);
  }

  /** The slow mode has 5% of the variance and 90% of τ_int. */
  @Test
  void aFaintSlowModeEntersTheError() {
    IntFunction<List<double[]>> history =
        seed -> {
          double[] x = autoregressive(0, 20_000, seed);
          Sums.addScaled(0.22, autoregressive(0.99, x.length, -1 - seed), x);
          return List.of(x);
        };
    Checks.assertCovers(
        200, 0, seed -> GammaMethod.analyseWithGaps(history.apply(seed)).estimate());
    assertThat(GammaMethod.analyseWithGaps(history.apply(0)).widening()).isGreaterThan(1.5);
  }

  @Test
  void gapsThatLeaveNoPairAtLagOneHideNoCorrelation() {
    double[] x = autoregressive(0.9, 2000, 1);
    double[] sparse =
        IntStream.range(0, 2 * x.length)
            .mapToDouble(i -> i % 2 == 0 ? x[i / 2] : Double.NaN)
            .toArray();
    assertThat(GammaMethod.analyseWithGaps(List.of(sparse)).estimate().error())
        .isCloseTo(GammaMethod.analyse(List.of(x)).estimate().error(), within(1e-12));
  }

  @Test
  void theSearchForSlowModesLeavesASoundChainAsItIs() {
    for (int seed = 0; seed < 50; seed++) {
      List<double[]> chain = List.of(autoregressive(0.8, 4000, seed));
      assertThat(GammaMethod.analyseWithGaps(chain).estimate().error())
          .isEqualTo(GammaMethod.analyse(chain).estimate().error());
    }
  }
}
