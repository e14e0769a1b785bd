package org.latdiff.stats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.util.internal.Rng;

class WeightsTest {
  private static final double SHIFT = 0.7;

  /** Standard normals weighted to a normal of mean SHIFT, with a constant that would overflow. */
  private static WeightedSums shiftedNormal(int count, int seed) {
    WeightedSums sums = new WeightedSums(2);
    for (double x : Checks.gaussians(count, Rng.of(seed, "draws", 0))) {
      sums.add(5000 + SHIFT * x - SHIFT * SHIFT / 2, new double[] {x, x * x});
    }
    return sums;
  }

  @Test
  void errorsCoverTheTruthTwoTimesInThree() {
    List<WeightedSums> runs =
        IntStream.range(0, 1500).mapToObj(seed -> shiftedNormal(2000, seed)).toList();
    Checks.assertCovers(runs.size(), SHIFT, i -> runs.get(i).estimate(FunctionOfMeans.MEAN));
    Checks.assertCovers(
        runs.size(),
        1,
        i ->
            runs.get(i)
                .estimate(
                    new FunctionOfMeans(new int[] {1, 0}, mean -> mean[0] - mean[1] * mean[1])));
    Checks.assertCovers(runs.size(), 5000, i -> runs.get(i).logMeanWeight());
  }

  /** At this size each figure has an error of about 0.002. */
  @Test
  void theEssOfLogNormalWeightsIsKnown() {
    WeightedSums sums = shiftedNormal(200_000, 1);
    assertThat(sums.ess()).isCloseTo(Math.exp(-SHIFT * SHIFT), within(0.01));
  }

  @Test
  void oneDominantWeightGivesNoError() {
    WeightedSums sums = new WeightedSums(1);
    IntStream.range(0, 100).forEach(i -> sums.add(i == 50 ? 20 : 0, new double[] {i}));
    assertThat(sums.estimate(FunctionOfMeans.MEAN).error()).isNaN();
  }

  /** U^−k has a Pareto tail of shape k, whose fit to M values has the error (1 + k) / √M. */
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.5, 1})
  void theShapeOfAParetoTailIsRecovered(double shape) {
    int count = 250_000;
    ParetoTail tail = new ParetoTail(count);
    Rng random = Rng.of(1, "tail", 0);
    IntStream.range(0, count).forEach(i -> tail.add(-shape * Math.log(1 - random.uniform())));
    assertThat(tail.shape().orElseThrow())
        .isCloseTo(shape, within(4 * (1 + shape) / Math.sqrt(1500)));
  }
}
