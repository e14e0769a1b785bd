package org.latdiff.diffusion.internal.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.stats.internal.WeightedSums;

class RichardsonTest {
  /**
   * Half of the paths have nearly all the weight, and an error that the other half cancels in a
   * plain mean.
   */
  private static double[] logWeights(int steps) {
    return IntStream.range(0, 32)
        .mapToDouble(i -> i % 2 == 0 ? 0.08 / steps : -9 - 0.08 / steps)
        .toArray();
  }

  @Test
  void theBiasIsTheShiftOfLogZ() {
    double shift =
        WeightedSums.of(Arrays.stream(logWeights(8))).logMeanWeight().value()
            - Math.log((1 + Math.exp(-9)) / 2);
    // What 16 paths of that weight leave unknown adds 3% to it.
    assertThat(
            new Richardson(RungeKutta.EULER, Richardson.LEAST_SPREAD, RichardsonTest::logWeights)
                .at(8)
                .bias())
        .isBetween(shift, 1.05 * shift);
  }
}
