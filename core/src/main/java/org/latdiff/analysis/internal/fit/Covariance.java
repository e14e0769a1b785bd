package org.latdiff.analysis.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.util.internal.Sums;

/**
 * The covariance of some points, in units of their errors.
 *
 * <p>The modes with small eigenvalues decide a correlated fit, and they seldom share the τ_int of
 * the large ones. So the Γ method gives each eigenvector of the covariance on one configuration its
 * own variance, which also keeps the matrix positive. As far as their τ_int differ only by noise,
 * they are drawn to their mean.
 */
final class Covariance {
  /**
   * This share of each error counts as noise of its own, so that no eigenvalue is mere rounding.
   */
  private static final double RIDGE = 1e-5;

  /**
   * An eigenvector.
   *
   * @param naive the variance of its mean, were the configurations independent
   * @param logTime log 2 τ_int
   * @param noise the variance of that, by Madras and Sokal
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Mode(double[] direction, double naive, double logTime, double noise) {}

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
      matrix[i][i] = StrictMath.pow(unseen(i) / points.get(i).error(), 2);
      for (int j = 0; j <= i; j++) {
        products[i][j] = Sums.dot(deviations[i], deviations[j]);
        products[j][i] = products[i][j];
      }
    }
    EigenDecompositionSymmetric modes =
        new EigenDecompositionSymmetric(new Array2DRowRealMatrix(products, false));
    double[][] directions =
        IntStream.range(0, size)
            .mapToObj(k -> modes.getEigenvector(k).toArray())
            .toArray(double[][]::new);
    List<Mode> found =
        Arrays.stream(directions)
            .map(this::mode)
            .filter(mode -> Double.isFinite(mode.logTime()))
            .toList();
    double mean = found.stream().mapToDouble(Mode::logTime).average().orElse(0);
    double scatter =
        found.stream().mapToDouble(mode -> StrictMath.pow(mode.logTime() - mean, 2)).sum();
    double noise = found.stream().mapToDouble(Mode::noise).sum();
    double kept = scatter > noise ? 1 - noise / scatter : 0;
    for (Mode mode : found) {
      double variance = mode.naive() * StrictMath.exp(mean + kept * (mode.logTime() - mean));
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          matrix[i][j] += variance * (mode.direction()[i] * mode.direction()[j]);
        }
      }
    }
  }

  private Mode mode(double[] direction) {
    double[] series = along(direction);
    double naive = StrictMath.pow(Sums.spread(series), 2) / series.length;
    Estimate mean = data.analysis().apply(series).estimate();
    return new Mode(
        direction,
        naive,
        StrictMath.log(mean.error() * mean.error() / naive),
        (4.0 * mean.window().orElse(0) + 2) / series.length);
  }

  private double unseen(int i) {
    return Math.hypot(points.get(i).rounding(), RIDGE * points.get(i).error());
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
        .mapToDouble(i -> slopes[i] * unseen(i))
        .reduce(0, Math::hypot);
  }
}
