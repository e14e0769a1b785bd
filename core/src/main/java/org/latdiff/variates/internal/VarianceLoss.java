package org.latdiff.variates.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.util.internal.Sums;

/**
 * What heads are trained to lower: the logarithm of the variance that is left in the correlator,
 * plus a share of that in some single numbers. The variates' coefficients are held fixed between
 * fits.
 */
public final class VarianceLoss {
  private static final double LEAST_RIDGE = 1e-7;

  /**
   * A field has one sample of a single number and many of its modes, so their gradient is the
   * noisier.
   */
  private static final double OF_SINGLE_NUMBERS = 0.25;

  private final Response response;
  private final double[][] w;
  private final double[][] coefficients;
  private final int lowest;
  private final double[] plain;

  /**
   * Fits the coefficients to some rows of variates.
   *
   * @param targets for each row, the linear part of each single number
   */
  public VarianceLoss(Response response, List<double[]> rows, List<double[]> targets) {
    this.response = response;
    int count = targets.get(0).length;
    List<LeastSquares> modes = response.sums(response.heads());
    LeastSquares sums = new LeastSquares(1 + response.offset(), count);
    for (int i = 0; i < rows.size(); i++) {
      response.add(rows.get(i), 1, modes);
      sums.add(regressors(rows.get(i)), targets.get(i));
    }
    // Heads that lean on large and cancelling coefficients would be hard to move, so the ridge is
    // as large as the variance that is left allows.
    this.w = Response.solve(modes, each -> ridge(each.shareLeft(LEAST_RIDGE)));
    this.coefficients = sums.solve(ridge(sums.shareLeft(LEAST_RIDGE)));
    this.plain = new double[count + 1];
    double[] powers = new double[2];
    double[] unused = new double[response.width()];
    for (int i = 0; i < rows.size(); i++) {
      for (int from = 0; from < 2; from++) {
        powers[from] += response.residual(rows.get(i), w, from, unused) / rows.size();
      }
    }
    // No variate can undo the two signs of a broken phase, which would then drown the other modes.
    this.lowest = powers[0] > 8 * powers[1] && powers[1] > 0 ? 1 : 0;
    for (int i = 0; i < rows.size(); i++) {
      plain[count] +=
          response.residual(rows.get(i), new double[w.length][0], lowest, unused) / rows.size();
      for (int j = 0; j < count; j++) {
        plain[j] += targets.get(i)[j] * targets.get(i)[j] / rows.size();
      }
    }
  }

  private static double ridge(double shareLeft) {
    return Math.max(LEAST_RIDGE, Math.min(0.01, 0.2 * shareLeft));
  }

  private double[] regressors(double[] row) {
    double[] x = new double[1 + response.offset()];
    x[0] = 1;
    System.arraycopy(row, 0, x, 1, response.offset());
    return x;
  }

  /**
   * Writes the slopes of the loss on a batch by each entry of its rows. Returns the share of the
   * variance that is left, as a geometric mean.
   */
  public double evaluate(double[][] rows, List<double[]> targets, double[][] slopes) {
    double logs = 0;
    double weights = 0;
    double left =
        IntStream.range(0, rows.length)
            .mapToDouble(i -> response.residual(rows[i], w, lowest, slopes[i]))
            .sum();
    if (left > 0) {
      Arrays.stream(slopes).forEach(each -> Sums.scale(1 / left, each, each));
      logs += StrictMath.log(left / rows.length / plain[coefficients.length]);
      weights++;
    }
    List<double[]> regressors = Arrays.stream(rows).map(this::regressors).toList();
    double weight = OF_SINGLE_NUMBERS / coefficients.length;
    for (int j = 0; j < coefficients.length; j++) {
      double[] a = coefficients[j];
      double[] residuals = new double[rows.length];
      for (int i = 0; i < rows.length; i++) {
        residuals[i] = targets.get(i)[j] + Sums.dot(a, regressors.get(i));
      }
      double squares = Sums.dot(residuals, residuals);
      // An observable that never changed has nothing to teach. A NaN must reach the descent.
      if (plain[j] > 0 && squares != 0) {
        for (int i = 0; i < rows.length; i++) {
          for (int k = 0; k < response.offset(); k++) {
            slopes[i][k] += weight * 2 * residuals[i] * a[k + 1] / squares;
          }
        }
        logs += weight * StrictMath.log(squares / rows.length / plain[j]);
        weights += weight;
      }
    }
    return weights > 0 ? StrictMath.exp(logs / weights) : 1;
  }
}
