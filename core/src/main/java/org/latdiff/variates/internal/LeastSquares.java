package org.latdiff.variates.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.RealVector;
import org.latdiff.util.internal.Sums;

/** Running sums from which come the coefficients a that make Σ (y + a·x)² least, for several y. */
public final class LeastSquares {
  /** The lower triangle. */
  private final double[][] gram;

  private final double[][] overlaps;
  private final double[] squares;

  /** No samples yet. */
  public LeastSquares(int regressors, int targets) {
    this.gram =
        IntStream.range(0, regressors).mapToObj(i -> new double[i + 1]).toArray(double[][]::new);
    this.squares = new double[targets];
    this.overlaps = new double[targets][regressors];
  }

  /** Adds a sample. Its arrays may be longer than need be. */
  public void add(double[] x, double[] y) {
    for (int i = 0; i < gram.length; i++) {
      Sums.addScaled(x[i], x, gram[i]);
    }
    for (int j = 0; j < overlaps.length; j++) {
      Sums.addScaled(y[j], x, overlaps[j]);
      squares[j] += y[j] * y[j];
    }
  }

  /** Adds the samples of other sums. */
  public void add(LeastSquares other) {
    Sums.addScaled(1, other.squares, squares);
    IntStream.range(0, gram.length).forEach(i -> Sums.addScaled(1, other.gram[i], gram[i]));
    IntStream.range(0, overlaps.length)
        .forEach(j -> Sums.addScaled(1, other.overlaps[j], overlaps[j]));
  }

  /** The least share of any target's sum of squares that the fit leaves. */
  double shareLeft(double ridge) {
    double[][] coefficients = solve(ridge);
    return IntStream.range(0, squares.length)
        .filter(j -> squares[j] > 0)
        .mapToDouble(j -> 1 + Sums.dot(coefficients[j], overlaps[j]) / squares[j])
        .min()
        .orElse(1);
  }

  /**
   * The coefficients of each target. They are zero if the sums are not finite.
   *
   * @param ridge the share of its own square that is added for each regressor, so that those which
   *     nearly repeat others get no huge coefficients
   */
  public double[][] solve(double ridge) {
    int size = gram.length;
    double[][] coefficients = new double[overlaps.length][size];
    double[] scales =
        IntStream.range(0, size)
            .mapToDouble(i -> gram[i][i] > 0 ? 1 / Math.sqrt(gram[i][i]) : 0)
            .toArray();
    if (size == 0 || !Double.isFinite(Arrays.stream(gram).mapToDouble(Sums::total).sum())) {
      return coefficients;
    }
    double[][] scaled = new double[size][size];
    for (int i = 0; i < size; i++) {
      scaled[i][i] = 1 + ridge;
      for (int j = 0; j < i; j++) {
        scaled[i][j] = gram[i][j] * scales[i] * scales[j];
        scaled[j][i] = scaled[i][j];
      }
    }
    DecompositionSolver solver =
        new CholeskyDecomposition(new Array2DRowRealMatrix(scaled, false), 1, 0).getSolver();
    RealVector scale = new ArrayRealVector(scales, false);
    Arrays.setAll(
        coefficients,
        j ->
            solver
                .solve(scale.ebeMultiply(new ArrayRealVector(overlaps[j], false)))
                .ebeMultiply(scale)
                .mapMultiplyToSelf(-1)
                .toArray());
    return coefficients;
  }
}
