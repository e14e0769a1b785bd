package org.latdiff.stats.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.Checks;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Rng;

class NoisyCurveTest {
  private static NoisyCurve noisy(DoubleUnaryOperator f, int points, double error, int seed) {
    Rng random = Rng.of(seed, "curve", points);
    double[] x = IntStream.range(0, points).mapToDouble(i -> -1 + 2.0 * i / (points - 1)).toArray();
    return new NoisyCurve(
        x,
        Arrays.stream(x)
            .mapToObj(at -> Estimate.of(f.applyAsDouble(at) + error * random.gaussian(), error))
            .toList());
  }

  /**
   * The error includes a guess at the interpolation's, so it may cover more than 68%, but not less.
   */
  private static void assertHonest(double truth, double mostError, IntFunction<Estimate> trial) {
    List<Estimate> found = IntStream.range(0, 300).mapToObj(trial).toList();
    assertThat(
            found.stream().filter(each -> Math.abs(each.value() - truth) <= each.error()).count()
                / 300.0)
        .isGreaterThan(0.683 - Checks.MOST_ERRORS * Math.sqrt(0.683 * 0.317 / 300));
    assertThat(found.stream().mapToDouble(Estimate::error).average().orElseThrow())
        .isLessThan(mostError);
  }

  @ParameterizedTest
  @CsvSource({"4, 0.0001", "5, 0.01", "9, 0.001", "21, 0.05"})
  void aZeroIsCoveredWhetherNoiseOrCurvatureLimitsIt(int points, double error) {
    DoubleUnaryOperator f = x -> (x - 0.13) * Math.exp(-0.6 * x * x - 0.5 * x);
    assertHonest(
        0.13, 0.5 / points + error, seed -> noisy(f, points, error, seed).zero().orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({"5, 0.002", "9, 0.002", "21, 0.02"})
  void soIsASkewPeak(int points, double error) {
    DoubleUnaryOperator f = x -> 2 / (1 + 2 * Math.pow(Math.expm1(0.5 * (x - 0.13)) / 0.5, 2));
    assertHonest(
        0.13, 0.5 / points, seed -> noisy(f, points, error, seed).peak().orElseThrow().position());
    assertHonest(
        2, 0.5 / points, seed -> noisy(f, points, error, seed).peak().orElseThrow().height());
  }

  @Test
  void noiseAloneAndASlopeGiveNothing() {
    assertThat(
            IntStream.range(0, 200)
                .filter(seed -> noisy(x -> 0, 7, 1, seed).zero().isPresent())
                .count())
        .isLessThan(10);
    assertThat(noisy(x -> 3 + x, 7, 0.01, 1).peak()).isEmpty();
    assertThat(noisy(x -> 3 + x, 7, 0.01, 1).zero()).isEmpty();
  }
}
