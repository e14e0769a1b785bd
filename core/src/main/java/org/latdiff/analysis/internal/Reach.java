package org.latdiff.analysis.internal;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.hipparchus.stat.descriptive.moment.Skewness;
import org.hipparchus.stat.descriptive.moment.Variance;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;

/**
 * How far an ensemble can be carried to other couplings. The largest weights that it happens to
 * hold cannot tell, since a sample that missed the tail looks healthiest. The bulk of X = S − S′
 * can.
 *
 * <p>X is taken to follow the gamma distribution with its variance and skewness, as it does if a
 * few Gaussian modes dominate it, and which is a Gaussian if many do. An error bar holds when the
 * sample reaches the fields that make up ⟨w³⟩, since that bounds how far the mean is from normal.
 * Those are one in exp(KL) of all, with KL the divergence between the two distributions
 * (arXiv:1511.01437).
 */
public final class Reach {
  private static final double MOMENT = 3;
  private static final double FEWEST_FIELDS = 3;

  private Reach() {}

  /**
   * A doubt if the couplings lie too far for a table in which this many fields in a row are worth
   * one.
   */
  static Optional<Warning> doubt(MeasuredTable table, double correlated) {
    return doubt(table::readShifts, table.ensemble().madeFor().orElseThrow(), correlated);
  }

  /** The same for fields of a theory, whose values of X are handed to a reader. */
  public static Optional<Warning> doubt(
      Consumer<DoubleConsumer> shifts, Theory madeFor, double correlated) {
    Variance variance = new Variance();
    Skewness skewness = new Skewness();
    shifts.accept(
        shift -> {
          variance.increment(shift);
          skewness.increment(shift);
        });
    double spread = Math.sqrt(variance.getResult());
    double needed =
        FEWEST_FIELDS * correlated * StrictMath.exp(divergence(spread, skewness.getResult()));
    if (!(needed > variance.getN())) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.doubt(
                "out-of-reach",
                Text.format(
                    "these couplings are beyond the ensemble's reach, whatever the ESS: the change"
                        + " of the action has the spread %.2g and the skewness %.2g, so %s; keep"
                        + " `at` nearer to %s, or make an ensemble at the couplings that you want",
                    spread,
                    skewness.getResult(),
                    needed < 1e9
                        ? Text.format("sound errors take about %.0f fields", needed)
                        : "no number of fields gives sound errors",
                    Theories.describe(madeFor)))
            .with("spread", spread)
            .with("skewness", skewness.getResult()));
  }

  /** That of the distribution of X times exp(3X) from its own. */
  static double divergence(double spread, double skewness) {
    double tilt = MOMENT * spread * skewness / 2;
    if (Math.abs(tilt) < 1e-4) {
      return MOMENT * MOMENT * spread * spread / 2;
    }
    return tilt >= 1
        ? Double.POSITIVE_INFINITY
        : 4 / (skewness * skewness) * (tilt / (1 - tilt) + StrictMath.log1p(-tilt));
  }
}
