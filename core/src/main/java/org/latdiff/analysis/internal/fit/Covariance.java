package org.latdiff.analysis.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.util.internal.Sums;

/**
 * The covariance of some points, in units of their errors.
 *
 * <p>The modes with small eigenvalues decide a correlated fit, and they seldom share the τ_int of
 * the large ones. So the Γ method gives each eigenvector of the covariance on one configuration its
 * own variance, which also keeps the matrix positive.
 */
final class Covariance {
  /**
   * This share of each variance counts as noise of its own, so that no eigenvalue is mere rounding.
   */
  private static final double RIDGE = 1e-10;

  private final CorrelatorData data;
  private final List<Point> points;
  private final double[][] deviations;
  private final double[][] matrix;

  Covariance(CorrelatorData data, List<Point> points) {
    this.data = data;
    this.points = points;
    int size = points.size();
    this.deviations = points.stream().map(point -> point.deviations(data)).toArray(double[][]::new);
    this.matrix = new double[size][size];
    double[][] products = new double[size][size];
    for (int i = 0; i < size; i++) {
      matrix[i][i] = RIDGE + StrictMath.pow(points.get(i).rounding() / points.get(i).error(), 2);
      for (int j = 0; j <= i; j++) {
        products[i][j] = Sums.dot(deviations[i], deviations[j]);
        products[j][i] = products[i][j];
      }
    }
    EigenDecompositionSymmetric modes =
        new EigenDecompositionSymmetric(new Array2DRowRealMatrix(products, false));
    for (int k = 0; k < size; k++) {
      double[] mode = modes.getEigenvector(k).toArray();
      double error = data.analysis().apply(along(mode)).estimate().error();
      for (int i = 0; i < size && error > 0; i++) {
        for (int j = 0; j < size; j++) {
          matrix[i][j] += error * error * (mode[i] * mode[j]);
        }
      }
    }
  }

  private double[] along(double[] direction) {
    double[] series = new double[data.configurations()];
    for (int i = 0; i < direction.length; i++) {
      Sums.addScaled(direction[i], deviations[i], series);
    }
    return series;
  }

  List<Point> points() {
    return points;
  }

  /** How many independent samples it rests on. */
  double samples() {
    double tauInt =
        points.stream()
            .mapToDouble(point -> point.estimate().tauInt().orElseThrow())
            .average()
            .orElseThrow();
    return data.configurations() * data.ess() / (2 * tauInt);
  }

  /** The rows and columns from one place up to another. */
  double[][] block(int from, int to) {
    return Arrays.stream(matrix, from, to)
        .map(row -> Arrays.copyOfRange(row, from, to))
        .toArray(double[][]::new);
  }

  private double[] inErrors(double[] slopes) {
    return IntStream.range(0, slopes.length)
        .mapToDouble(i -> slopes[i] * points.get(i).error())
        .toArray();
  }

  /** That of a function with these derivatives by the points. */
  double error(double[] slopes) {
    double[] scaled = inErrors(slopes);
    return Math.sqrt(
        IntStream.range(0, scaled.length)
            .mapToDouble(i -> scaled[i] * Sums.dot(matrix[i], scaled))
            .sum());
  }

  /** The Γ method on the fluctuations of such a function. */
  GammaMethod.Result analyse(double[] slopes) {
    return data.analysis().apply(along(inErrors(slopes)));
  }

  /** The part of its error that no fluctuation shows. */
  double rounding(double[] slopes) {
    return IntStream.range(0, slopes.length)
        .mapToDouble(i -> slopes[i] * points.get(i).rounding())
        .reduce(0, Math::hypot);
  }
}
