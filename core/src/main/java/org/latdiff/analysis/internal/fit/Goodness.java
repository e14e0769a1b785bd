package org.latdiff.analysis.internal.fit;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.latdiff.util.internal.Sums;

/**
 * The χ² of a fit, and what to make of it.
 *
 * @param freedom the number of points less that of the parameters
 * @param expected the mean χ² of a right model, were the covariance known exactly
 * @param p the chance that a right model does worse; NaN without any freedom
 * @param widening the factor on errors that allows for the noise of the covariance
 */
public record Goodness(double chi2, int freedom, double expected, double p, double widening) {
  /** Below this a p-value ranks no fits. */
  private static final double LEAST_P = 1e-100;

  /**
   * With a covariance from so many samples, χ² follows Hotelling's T². Its noise also scatters the
   * parameters more, and makes them seem to scatter less (arXiv:1312.4841).
   */
  static Goodness correlated(double chi2, int freedom, double samples) {
    double left = samples - freedom;
    return new Goodness(
        chi2,
        freedom,
        freedom,
        freedom > 0
            ? Beta.regularizedBeta((samples - 1) / (samples - 1 + chi2), left / 2, freedom / 2.0)
            : Double.NaN,
        Math.sqrt((samples - 1) * (samples - 2) / ((left - 1) * (left - 2))));
  }

  /**
   * Without the correlations, χ² is a sum of squares of normal numbers, each times an eigenvalue of
   * the covariance of the residuals (arXiv:2209.14188). The errors are noisy too, so it is measured
   * in units of another χ².
   */
  static Goodness uncorrelated(double chi2, int freedom, double samples, double[] eigenvalues) {
    double expected = Sums.total(eigenvalues);
    double ofUnit = (samples - 1) * expected * expected / Sums.dot(eigenvalues, eigenvalues);
    double p =
        freedom > 0 && ofUnit > 0 ? saddlePoint(eigenvalues, chi2 / ofUnit, ofUnit) : Double.NaN;
    return new Goodness(chi2, freedom, expected, p, 1);
  }

  /**
   * The chance that Σ λ z² exceeds a multiple of a χ² with so many degrees of freedom, from the
   * saddle point of their cumulant function (Kuonen, Biometrika 86, 929).
   */
  private static double saddlePoint(double[] eigenvalues, double multiple, double freedom) {
    ToDoubleFunction<DoubleUnaryOperator> sum =
        f -> Arrays.stream(eigenvalues).map(f).sum() + freedom * f.applyAsDouble(-multiple);
    double low = -0.5 / multiple;
    double high = 0.5 / Arrays.stream(eigenvalues).max().orElseThrow();
    if (!(low > -1e15 * high)) {
      return 1;
    }
    for (int halving = 0; halving < 90; halving++) {
      double middle = (low + high) / 2;
      if (sum.applyAsDouble(x -> x / (1 - 2 * middle * x)) < 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    // The formula is 0/0 at the mean.
    double least = 1e-3 / Math.sqrt(sum.applyAsDouble(x -> x * x));
    double s = Math.abs(low) < least ? least : low;
    double slope = sum.applyAsDouble(x -> x / (1 - 2 * s * x));
    double w =
        Math.copySign(
            Math.sqrt(2 * s * slope + sum.applyAsDouble(x -> StrictMath.log1p(-2 * s * x))), s);
    double v = s * Math.sqrt(2 * sum.applyAsDouble(x -> StrictMath.pow(x / (1 - 2 * s * x), 2)));
    return Erf.erfc((w + StrictMath.log(v / w) / w) / Math.sqrt(2)) / 2;
  }

  /** χ² over the degrees of freedom. */
  public double perDegree() {
    return freedom > 0 ? chi2 / freedom : Double.NaN;
  }

  /** The χ² that has the same p-value when the covariance is known and used in full. */
  double equivalent() {
    double low = 0;
    double high = 1000 + 10.0 * freedom;
    if (!(p > LEAST_P)) {
      return high + StrictMath.log1p(chi2);
    }
    while (high - low > 1e-3) {
      double middle = (low + high) / 2;
      if (Gamma.regularizedGammaQ(freedom / 2.0, middle / 2) > p) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
