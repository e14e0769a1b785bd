package org.latdiff.analysis.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;
import org.latdiff.util.internal.Sums;

/** A range of points, and the linear map under which χ² there is a plain sum of squares. */
final class Window {
  private final Covariance covariance;
  private final int from;
  private final List<Point> points;
  private final double[][] block;

  /** Cholesky's factor of the covariance, if the fit is correlated. */
  private final double @Nullable [][] factor;

  /** From one place among the points of a covariance up to another. */
  Window(Covariance covariance, int from, int to, boolean correlated) {
    this.covariance = covariance;
    this.from = from;
    this.points = covariance.points().subList(from, to);
    this.block = covariance.block(from, to);
    this.factor =
        correlated
            ? new CholeskyDecomposition(new Array2DRowRealMatrix(block), 1e-12, 0).getL().getData()
            : null;
  }

  List<Point> points() {
    return points;
  }

  int first() {
    return points.get(0).time();
  }

  int last() {
    return points.get(points.size() - 1).time();
  }

  Covariance covariance() {
    return covariance;
  }

  boolean isCorrelated() {
    return factor != null;
  }

  /** The image of a function of the points. */
  double[] whitened(ToDoubleFunction<Point> function) {
    double[] image = new double[points.size()];
    for (int i = 0; i < image.length; i++) {
      double value = function.applyAsDouble(points.get(i)) / points.get(i).error();
      image[i] = factor == null ? value : (value - Sums.dot(factor[i], image)) / factor[i][i];
    }
    return image;
  }

  /** Turns derivatives by that image into derivatives by all points of the covariance. */
  double[] slopes(double[] byImage) {
    double[] rest = byImage.clone();
    double[] slopes = new double[covariance.points().size()];
    for (int i = rest.length - 1; i >= 0; i--) {
      double slope = factor == null ? rest[i] : rest[i] / factor[i][i];
      if (factor != null) {
        Sums.addScaled(-slope, factor[i], rest);
      }
      slopes[from + i] = slope / points.get(i).error();
    }
    return slopes;
  }

  /**
   * How well a fit does that has this χ², and this Jacobian of the image with its pseudo-inverse.
   */
  Goodness goodness(double chi2, RealMatrix jacobian, RealMatrix inverse) {
    int freedom = points.size() - jacobian.getColumnDimension();
    if (isCorrelated()) {
      return Goodness.correlated(chi2, freedom, covariance.samples());
    }
    RealMatrix projector =
        MatrixUtils.createRealIdentityMatrix(points.size()).subtract(jacobian.multiply(inverse));
    RealMatrix residuals =
        projector.multiply(new Array2DRowRealMatrix(block, false)).multiplyTransposed(projector);
    double[] eigenvalues =
        new EigenDecompositionSymmetric(residuals.add(residuals.transpose()).scalarMultiply(0.5))
            .getEigenvalues();
    return Goodness.uncorrelated(
        chi2,
        freedom,
        covariance.samples(),
        Arrays.stream(eigenvalues).map(each -> Math.max(0, each)).toArray());
  }
}
