package org.latdiff.analysis.internal.fit;

import org.hipparchus.linear.RealMatrix;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;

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
        tail(chi2 * left / (samples - 1), freedom, left),
        Math.sqrt((samples - 1) * (samples - 2) / ((left - 1) * (left - 2))));
  }

  /**
   * Without the correlations, χ² is a sum of squares of normal numbers, each times an eigenvalue of
   * the covariance of the residuals (arXiv:2209.14188). A scaled and shifted χ² with the same first
   * three moments stands for that sum.
   */
  static Goodness uncorrelated(double chi2, int freedom, double samples, RealMatrix residuals) {
    RealMatrix square = residuals.multiply(residuals);
    double first = residuals.getTrace();
    double second = square.getTrace();
    double third = square.multiply(residuals).getTrace();
    double modes = second * second * second / (third * third);
    double p =
        tail(
            modes + (chi2 - first) * second / third, modes, (samples - 1) * first * first / second);
    return new Goodness(chi2, freedom, first, freedom > 0 ? p : Double.NaN, 1);
  }

  /** The chance that one χ² exceeds a value, in units that a second χ² estimates: Fisher's F. */
  private static double tail(double value, double freedom, double ofUnit) {
    if (!(freedom > 0 && ofUnit > 0 && Double.isFinite(value + freedom + ofUnit))) {
      return Double.NaN;
    }
    return value <= 0
        ? 1
        : Beta.regularizedBeta(ofUnit / (ofUnit + value), ofUnit / 2, freedom / 2);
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
