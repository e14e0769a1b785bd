package org.latdiff.paper.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.latdiff.paper.internal.Agreement.assertAgrees;

import java.util.stream.DoubleStream;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Rng;

/** Log-normal weights, whose figures of quality all follow from the spread σ of log w. */
class StatisticsTest {
  private static final int DRAWS = 16_384;

  /** Far from 0, as log Z is. */
  private static double[] logWeights(double sigma) {
    Rng random = Rng.of(1, "weights", 0);
    return DoubleStream.generate(() -> 1000 + sigma * random.gaussian()).limit(DRAWS).toArray();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.7})
  void theEssTheKlAndTheAcceptanceAreKnown(double sigma) {
    double[] logWeights = logWeights(sigma);
    assertAgrees(Statistics.ess(logWeights), Math.exp(-sigma * sigma), 0.01);
    assertAgrees(Statistics.kl(logWeights), sigma * sigma / 2, 0.006);
    assertAgrees(Statistics.acceptance(logWeights), Erf.erfc(sigma / 2), 0.008);
  }

  /** The KL scatters as w − log w does. A hundred resamplings give its error to 7%. */
  @Test
  void theBootstrapFindsTheErrorOfTheKl() {
    assertThat(Statistics.kl(logWeights(0.5)).error())
        .isCloseTo(Math.sqrt((Math.expm1(0.25) - 0.25) / DRAWS), withinPercentage(28));
  }

  @Test
  void aMeanHasItsStandardError() {
    Estimate mean = Statistics.mean(new double[] {1, 2, 3, 6});
    assertThat(mean.value()).isEqualTo(3);
    assertThat(mean.error()).isCloseTo(Math.sqrt(14.0 / 3 / 4), within(1e-12));
  }
}
