package org.latdiff.analysis.internal.curves;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.latdiff.util.internal.Sums;

/**
 * What two neighbouring samples have in common, by Bennett's acceptance ratio.
 *
 * @param logZChange from the first to the second
 * @param shared the independent fields that could as well be of either; that change has a variance
 *     of about the inverse
 */
record Overlap(double logZChange, double shared) {
  private static final double FEWEST_SHARED = 50;

  /** Beyond this distance in the action, a field surely belongs to one side. */
  private static final double FAR = 40;

  static Overlap of(LineSample first, LineSample second) {
    double[] onFirst = change(first, first, second);
    double[] onSecond = change(second, first, second);
    DoubleSummaryStatistics range =
        DoubleStream.concat(Arrays.stream(onFirst), Arrays.stream(onSecond)).summaryStatistics();
    if (!Double.isFinite(range.getSum() + first.count() + second.count())) {
      return new Overlap(Double.NaN, 0);
    }
    // Each side must give as much of its weight to the other as it gets.
    double level =
        new BrentSolver(1e-6)
            .solve(
                Integer.MAX_VALUE,
                at ->
                    first.count() * first.mean(chances(onFirst, at, 1))
                        - second.count() * second.mean(chances(onSecond, at, -1)),
                range.getMin() - FAR,
                range.getMax() + FAR);
    return new Overlap(
        StrictMath.log(second.count() / first.count()) - level,
        undecided(first, onFirst, level) + undecided(second, onSecond, level));
  }

  private static double[] change(LineSample fields, LineSample from, LineSample to) {
    double[] change = fields.columns().action(to.value());
    Sums.addScaled(-1, fields.columns().action(from.value()), change);
    return change;
  }

  /** That each field is of the second side, or with the sign −1, of the first. */
  private static double[] chances(double[] changes, double level, int sign) {
    return Arrays.stream(changes)
        .map(change -> 1 / (1 + StrictMath.exp(sign * (change - level))))
        .toArray();
  }

  private static double undecided(LineSample sample, double[] changes, double level) {
    double[] chances = chances(changes, level, 1);
    return sample.count() * sample.mean(Arrays.stream(chances).map(p -> p * (1 - p)).toArray());
  }

  /** Whether the two can be pooled. */
  boolean links() {
    return shared >= FEWEST_SHARED;
  }
}
