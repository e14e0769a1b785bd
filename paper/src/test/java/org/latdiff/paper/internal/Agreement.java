package org.latdiff.paper.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.latdiff.stats.Estimate;

/** The assertion of the statistical tests. */
final class Agreement {
  private Agreement() {}

  /** The estimate lies within four of its errors of the truth, and that error is below a bound. */
  static void assertAgrees(Estimate estimate, double truth, double largestError) {
    assertThat(estimate.error())
        .as("the error of %s", estimate)
        .isPositive()
        .isLessThan(largestError);
    assertThat(estimate.value()).isCloseTo(truth, within(4 * estimate.error()));
  }
}
