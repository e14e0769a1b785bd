package org.latdiff.diffusion.internal.planar;

import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Sums;

/**
 * The score of wrapped noise whose sum is zero, given only its angles. That is −ε / σ averaged over
 * the windings that would have led to the same angles, so it has the same mean as a target for
 * training, and once the noise wraps, far less variance.
 */
public final class Windings {
  /** From here on three Fourier terms give the wrapped normal to 1e-8; below it, little wraps. */
  private static final double LEAST_NOISE = 1.5;

  /** The sum of the windings is treated as nearly Gaussian, so it must vary by at least this. */
  private static final double LEAST_VARIANCE = 2;

  private final double[] first;
  private final double[] second;
  private final double[] third;

  public Windings(int size) {
    this.first = new double[size];
    this.second = new double[size];
    this.third = new double[size];
  }

  /** Whether {@link #average} holds at this width of noise. */
  public boolean applies(double sigma) {
    double varianceOfOne = sigma * sigma * (1 - sigma * sigma * information(sigma));
    return sigma >= LEAST_NOISE
        && first.length * varianceOfOne / (4 * Math.PI * Math.PI) >= LEAST_VARIANCE;
  }

  /** The Fisher information of the wrapped normal, which is the mean square of its score. */
  public static double information(double sigma) {
    return 2 / StrictMath.expm1(Math.min(sigma * sigma, 40));
  }

  /**
   * With L the log of the wrapped normal, the score is L′(δ − s) less its mean, where the shift s
   * restores the zero sum. This is that to order 1 / V, with the Edgeworth term of the same order.
   */
  public void average(double sigma, double[] noise, double[] score) {
    derivatives(sigma, noise);
    double variance = sigma * sigma;
    double slack = Math.max(0.1, 1 + variance * Sums.mean(second));
    double shift = variance * Sums.mean(first) / slack;
    Sums.scale(1, first, score);
    Sums.addScaled(-shift, second, score);
    Sums.addScaled((shift * shift - variance / (first.length * slack)) / 2, third, score);
    Sums.centre(score);
  }

  /** Of L = log(1 + 2 Σ exp(−k²σ² / 2) cos kδ). */
  private void derivatives(double sigma, double[] noise) {
    for (int i = 0; i < noise.length; i++) {
      first[i] = sigma * noise[i];
      second[i] = first[i] + Math.PI / 2;
    }
    Angles.sines(first, first);
    Angles.sines(second, second);
    double q1 = 2 * StrictMath.exp(-sigma * sigma / 2);
    double q2 = 2 * StrictMath.exp(-2 * sigma * sigma);
    double q3 = 2 * StrictMath.exp(-4.5 * sigma * sigma);
    for (int i = 0; i < noise.length; i++) {
      double sin = first[i];
      double cos = second[i];
      double s1 = q1 * sin;
      double s2 = q2 * 2 * sin * cos;
      double s3 = q3 * sin * (3 - 4 * sin * sin);
      double c1 = q1 * cos;
      double c2 = q2 * (2 * cos * cos - 1);
      double c3 = q3 * cos * (4 * cos * cos - 3);
      double inverse = 1 / (1 + c1 + c2 + c3);
      double slope = -(s1 + 2 * s2 + 3 * s3) * inverse;
      double bend = -(c1 + 4 * c2 + 9 * c3) * inverse;
      first[i] = slope;
      second[i] = bend - slope * slope;
      third[i] = (s1 + 8 * s2 + 27 * s3) * inverse + slope * (2 * slope * slope - 3 * bend);
    }
  }
}
