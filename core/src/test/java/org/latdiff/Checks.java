package org.latdiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Rng;

/** Assertions and inputs that many tests share. */
public final class Checks {
  /** A sound estimate strays this many errors from the truth once in 16000 tries. */
  public static final double MOST_ERRORS = 4;

  private Checks() {}

  /**
   * The estimate lies within {@link #MOST_ERRORS} of its errors of the truth, and its error is
   * small enough for that to mean something.
   *
   * @param largestError about twice the spread of one sample over the root of their number. A bias
   *     of eight times this cannot pass, so choose the sample size for the bias that must show.
   */
  public static void assertAgrees(
      String name, Estimate estimate, double truth, double largestError) {
    assertAgrees(name, estimate, Estimate.of(truth, 0), largestError);
  }

  /** The same for a reference that has an error of its own. */
  public static void assertAgrees(
      String name, Estimate estimate, Estimate reference, double largestError) {
    assertThat(estimate.error()).as("error of %s", name).isPositive().isLessThan(largestError);
    assertThat(estimate.value())
        .as("%s = %s", name, estimate)
        .isCloseTo(
            reference.value(),
            within(MOST_ERRORS * Math.hypot(estimate.error(), reference.error())));
  }

  /**
   * Every one of the true values is met.
   *
   * @param largestError of each value, or its share of a value whose size is above 1
   */
  public static void assertAgrees(
      Analysis analysis, Map<String, Double> truths, double largestError) {
    assertThat(truths).isNotEmpty();
    truths.forEach(
        (name, truth) ->
            assertAgrees(
                name,
                analysis.estimates().get(name),
                truth,
                largestError * Math.max(1, Math.abs(truth))));
  }

  /**
   * One error covers the truth in 68.3% of the trials, within {@link #MOST_ERRORS} binomial errors.
   */
  public static void assertCovers(int trials, double truth, IntFunction<Estimate> trial) {
    long covered =
        IntStream.range(0, trials)
            .mapToObj(trial)
            .filter(e -> Math.abs(e.value() - truth) <= e.error())
            .count();
    assertThat((double) covered / trials)
        .isCloseTo(0.683, within(MOST_ERRORS * Math.sqrt(0.683 * 0.317 / trials)));
  }

  /** The action is refused with one line that holds these words. */
  public static void assertRefused(Runnable action, String... words) {
    assertThatThrownBy(action::run)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words)
        .hasMessageNotContaining("\n");
  }

  /** Standard normals. */
  public static double[] gaussians(int length, Rng random) {
    double[] values = new double[length];
    random.gaussians(values);
    return values;
  }

  /** The two ensembles begin with the same {@code count} fields, bit for bit. */
  public static void assertSameFields(Ensemble a, Ensemble b, int count) {
    for (int i = 0; i < count; i++) {
      assertThat(a.field(i)).isEqualTo(b.field(i));
      if (a.isWeighted()) {
        assertThat(a.logQ(i)).isEqualTo(b.logQ(i));
      }
    }
  }
}
