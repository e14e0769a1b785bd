package org.latdiff.stats.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Rng;

class MeanTailTest {
  private static final int TRIALS = 200;

  private static long doubted(int size, ToDoubleFunction<Rng> law) {
    return IntStream.range(0, TRIALS)
        .mapToObj(seed -> Rng.of(seed, "tail", size))
        .map(
            random ->
                List.of(
                    IntStream.range(0, size).mapToDouble(i -> law.applyAsDouble(random)).toArray()))
        .map(series -> MeanTail.of(series, GammaMethod.analyse(series).estimate()))
        .filter(tail -> tail.heavyShape().isPresent() || tail.rareEvents().isPresent())
        .count();
  }

  /** A rate of 1% gives more than 8 of 200 twice in 10⁴ tries. */
  @Test
  void tailsWithEveryMomentPass() {
    assertThat(doubted(512, Rng::gaussian)).isZero();
    assertThat(doubted(512, random -> Math.pow(random.gaussian(), 4))).isLessThan(9);
    assertThat(doubted(512, random -> -Math.pow(random.gaussian(), 4))).isLessThan(9);
    assertThat(doubted(2048, random -> Math.exp(random.gaussian()))).isLessThan(9);
    assertThat(doubted(512, random -> random.uniform() < 0.1 ? 1 : 0)).isZero();
  }

  /** The shape 0.9 is fitted with an error of 0.13, and so lies 2.5 errors above the limit. */
  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void aPowerLawWithoutAVarianceIsDoubtedOnEitherSide(int side) {
    assertThat(doubted(4096, random -> side * Math.pow(1 - random.uniform(), -0.9)))
        .isGreaterThan(9 * TRIALS / 10);
  }

  /** At most 1 in 20 may be both believed and three errors off. Unchecked, 1 in 8 is off. */
  @ParameterizedTest
  @ValueSource(ints = {512, 4096})
  void aPowerLawThatMissedItsLargestValuesIsSeldomBelieved(int size) {
    int misleading = 0;
    for (int seed = 0; seed < 2 * TRIALS; seed++) {
      Rng random = Rng.of(seed, "missed tail", size);
      List<double[]> series =
          List.of(
              IntStream.range(0, size)
                  .mapToDouble(i -> Math.pow(1 - random.uniform(), -2.0 / 3))
                  .toArray());
      Estimate mean = GammaMethod.analyse(series).estimate();
      boolean off = Math.abs(mean.value() - 3) > 3 * mean.error();
      misleading += off && MeanTail.of(series, mean).heavyShape().isEmpty() ? 1 : 0;
    }

    assertThat(misleading).isLessThanOrEqualTo(2 * TRIALS / 20);
  }

  @Test
  void aSectorThatWasSeenTwiceIsDoubted() {
    double[] series = new double[1000];
    series[100] = 1;
    series[700] = 1;

    assertThat(MeanTail.of(List.of(series), Estimate.of(0.002, 0.0014)).rareEvents()).hasValue(2);
  }
}
