package org.latdiff.diffusion.internal.planar;

import java.util.Arrays;
import org.latdiff.lattice.Lattice;

/**
 * The inverse of curl curlᵀ, which is minus the Laplacian, on fields of zero mean. The Hartley
 * transform diagonalises it, is real, is its own inverse, and works for any extents.
 */
public final class InverseLaplacian {
  private final Lattice lattice;

  /** For each axis, (cos + sin)(2πn / L) / √L. */
  private final double[][] waves;

  private final double[] inverseEigenvalues;

  public InverseLaplacian(Lattice lattice) {
    this.lattice = lattice;
    this.waves = new double[lattice.dimension()][];
    double[] eigenvalues = new double[lattice.volume()];
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      int extent = lattice.extent(axis);
      double unit = 2 * Math.PI / extent;
      waves[axis] = new double[extent];
      Arrays.setAll(
          waves[axis],
          n -> (StrictMath.cos(unit * n) + StrictMath.sin(unit * n)) / Math.sqrt(extent));
      for (int mode = 0; mode < eigenvalues.length; mode++) {
        eigenvalues[mode] += 2 - 2 * StrictMath.cos(unit * lattice.coordinate(mode, axis));
      }
    }
    this.inverseEigenvalues =
        Arrays.stream(eigenvalues).map(value -> value == 0 ? 0 : 1 / value).toArray();
  }

  public double[] apply(double[] field) {
    double[] modes = hartley(field);
    for (int mode = 0; mode < modes.length; mode++) {
      modes[mode] *= inverseEigenvalues[mode];
    }
    return hartley(modes);
  }

  /** Transforms the slowest axis and makes it the fastest, until each has had its turn. */
  private double[] hartley(double[] field) {
    double[] values = field;
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      int extent = lattice.extent(axis);
      int rest = values.length / extent;
      double[] transformed = new double[values.length];
      double[] sum = new double[rest];
      for (int k = 0; k < extent; k++) {
        Arrays.fill(sum, 0);
        for (int n = 0; n < extent; n++) {
          double wave = waves[axis][(int) ((long) k * n % extent)];
          for (int i = 0; i < rest; i++) {
            sum[i] += wave * values[n * rest + i];
          }
        }
        for (int i = 0; i < rest; i++) {
          transformed[i * extent + k] = sum[i];
        }
      }
      values = transformed;
    }
    return values;
  }
}
