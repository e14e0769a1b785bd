package org.latdiff.network.internal.descent;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.latdiff.util.internal.Sums;

/**
 * Least squares on a batch of residuals, by the method of Gauss and Newton. A batch has far fewer
 * samples than there are parameters, so it solves among the samples. As in SPRING
 * (arXiv:2401.10190), it corrects the last direction as little as it can, and so remembers earlier
 * batches. It works in its arrays, which are its whole state.
 *
 * @param direction the change of the parameters that would explain the residuals
 */
@SuppressWarnings("ArrayRecordComponent")
public record GaussNewton(float[] values, float[] direction) {
  private static final float MEMORY = 0.95f;

  /**
   * One step that lessens the variance of the residuals within equal groups of them. The values are
   * {@link Terms}, which each group blends in its own way.
   *
   * @param gradients of each residual by the blended weights, which it overwrites
   * @param bases the factors of the terms in each group
   * @param paces how readily each term moves; a low one leaves the work to the others
   * @param rate the share of the full step to take
   * @param damping beside the mean square length of a sample's gradient
   */
  public void step(
      float[][] gradients,
      double[] residuals,
      List<double[]> bases,
      double[] paces,
      double rate,
      double damping) {
    List<double[]> moves = bases.stream().map(double[]::clone).toList();
    moves.forEach(move -> Arrays.setAll(move, term -> move[term] * paces[term]));
    for (int i = 0; i < direction.length; i++) {
      direction[i] *= MEMORY;
    }
    int size = gradients.length / bases.size();
    double[] unexplained = new double[gradients.length];
    for (int first = 0; first < gradients.length; first += size) {
      centre(Arrays.copyOfRange(gradients, first, first + size));
      double[] own = Arrays.copyOfRange(residuals, first, first + size);
      Sums.centre(own);
      double[] wide = Sums.widened(Terms.blend(bases.get(first / size), direction));
      for (int i = 0; i < size; i++) {
        unexplained[first + i] = own[i] - Sums.dot(Sums.widened(gradients[first + i]), wide);
      }
    }

    double[][] overlaps = new double[bases.size()][bases.size()];
    for (int i = 0; i < bases.size(); i++) {
      for (int j = 0; j <= i; j++) {
        overlaps[i][j] = Sums.dot(bases.get(i), moves.get(j));
        overlaps[j][i] = overlaps[i][j];
      }
    }
    RealMatrix gram = new Array2DRowRealMatrix(gram(gradients), false);
    for (int i = 0; i < gradients.length; i++) {
      for (int j = 0; j < gradients.length; j++) {
        gram.multiplyEntry(i, j, overlaps[i / size][j / size]);
      }
    }
    double shift = damping * gram.getTrace() / gradients.length + Double.MIN_NORMAL;
    IntStream.range(0, gradients.length).forEach(i -> gram.addToEntry(i, i, shift));
    RealVector shares =
        new CholeskyDecomposition(gram, 0, 0)
            .getSolver()
            .solve(new ArrayRealVector(unexplained, false));
    for (int sample = 0; sample < gradients.length; sample++) {
      Terms.spread(shares.getEntry(sample), moves.get(sample / size), gradients[sample], direction);
    }
    addScaled((float) -rate, direction, values);
  }

  private static void centre(float[][] rows) {
    float[] mean = new float[rows[0].length];
    for (float[] row : rows) {
      addScaled(1f / rows.length, row, mean);
    }
    for (float[] row : rows) {
      addScaled(-1, mean, row);
    }
  }

  private static void addScaled(float factor, float[] x, float[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  /** The product of every two rows. */
  private static double[][] gram(float[][] rows) {
    FloatBuffer flat = FloatBuffer.allocate(rows.length * rows[0].length);
    Arrays.stream(rows).forEach(flat::put);
    Matrix all = new Matrix(flat.array(), 0, rows.length, rows[0].length);
    return all.times(all.transposed()).widened();
  }
}
