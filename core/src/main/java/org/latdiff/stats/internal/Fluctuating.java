package org.latdiff.stats.internal;

import java.util.Arrays;
import java.util.List;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Sums;

/**
 * An estimate with its share of each of some independent sources of noise, which all have unit
 * variance. Sums and smooth functions of such estimates keep their correlations.
 *
 * @param shares of the first sources; it has none of the rest
 */
@SuppressWarnings("ArrayRecordComponent")
public record Fluctuating(double value, double[] shares) {
  /** A number without an error. */
  public static Fluctuating exact(double value) {
    return new Fluctuating(value, new double[0]);
  }

  /** One whose error is all from one source. */
  public static Fluctuating of(double value, double error, int source) {
    double[] shares = new double[source + 1];
    shares[source] = error;
    return new Fluctuating(value, shares);
  }

  /** This and a multiple of another. */
  public Fluctuating plus(double factor, Fluctuating other) {
    return plus(new double[] {factor}, List.of(other));
  }

  /** This and a multiple of each of some others. */
  public Fluctuating plus(double[] factors, List<Fluctuating> others) {
    int length = others.stream().mapToInt(other -> other.shares.length).reduce(0, Math::max);
    double[] sum = Arrays.copyOf(shares, Math.max(shares.length, length));
    double total = value;
    for (int j = 0; j < factors.length; j++) {
      double[] own = others.get(j).shares;
      for (int i = 0; i < own.length && factors[j] != 0; i++) {
        sum[i] += factors[j] * own[i];
      }
      total += factors[j] * others.get(j).value;
    }
    return new Fluctuating(total, sum);
  }

  /** A multiple of this. */
  public Fluctuating times(double factor) {
    return exact(0).plus(factor, this);
  }

  /** The same fluctuations about another value. */
  public Fluctuating about(double centre) {
    return new Fluctuating(centre, shares);
  }

  /** This divided by another. */
  public Fluctuating over(Fluctuating other) {
    double ratio = value / other.value;
    return plus(-ratio, other).times(1 / other.value).about(ratio);
  }

  /** Its logarithm. */
  public Fluctuating log() {
    return times(1 / value).about(StrictMath.log(value));
  }

  /** Its covariance with another. */
  public double covariance(Fluctuating other) {
    return shares.length <= other.shares.length
        ? Sums.dot(shares, other.shares)
        : Sums.dot(other.shares, shares);
  }

  /** One standard error. */
  public double error() {
    return Math.sqrt(covariance(this));
  }

  /** Its value and error alone. */
  public Estimate estimate() {
    return Estimate.of(value, error());
  }
}
