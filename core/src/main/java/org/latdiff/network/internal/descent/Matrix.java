package org.latdiff.network.internal.descent;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.kernel.internal.Rows;

/** A small matrix in C order, which may lie within a longer array. */
@SuppressWarnings("ArrayRecordComponent")
record Matrix(float[] data, int offset, int rows, int columns) {
  static Matrix of(int rows, int columns, ToDoubleBiFunction<Integer, Integer> entries) {
    Matrix matrix = new Matrix(new float[rows * columns], 0, rows, columns);
    for (int k = 0; k < rows * columns; k++) {
      matrix.data[k] = (float) entries.applyAsDouble(k / columns, k % columns);
    }
    return matrix;
  }

  float get(int row, int column) {
    return data[offset + row * columns + column];
  }

  void set(Matrix other) {
    System.arraycopy(other.data, other.offset, data, offset, rows * columns);
  }

  /** Replaces it by keep · itself + other. */
  void blend(float keep, Matrix other) {
    for (int k = 0; k < rows * columns; k++) {
      data[offset + k] = keep * data[offset + k] + other.data[other.offset + k];
    }
  }

  double[][] widened() {
    double[][] wide = new double[rows][];
    Arrays.setAll(wide, i -> IntStream.range(0, columns).mapToDouble(j -> get(i, j)).toArray());
    return wide;
  }

  Matrix transposed() {
    float[] out = new float[rows * columns];
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        out[column * rows + row] = get(row, column);
      }
    }
    return new Matrix(out, 0, columns, rows);
  }

  /** By the layer kernel, with this as its weights and the other's columns as its lanes. */
  Matrix times(Matrix other) {
    float[] packed = new float[Kernel.packedLength(columns, rows)];
    for (int row = 0; row < rows; row++) {
      for (int k = 0; k < columns; k++) {
        packed[Kernel.packedIndex(row, k, columns)] = get(row, k);
      }
    }
    float[] product = new float[rows * other.columns];
    Rows in = new Rows(columns * LANES);
    Rows out = new Rows(rows * LANES);
    for (int first = 0; first < other.columns; first += LANES) {
      int width = Math.min(LANES, other.columns - first);
      for (int k = 0; k < columns; k++) {
        in.load(k * LANES, other.data, other.offset + k * other.columns + first, width);
      }
      KERNEL.mix(packed, columns, rows, in, 0, out, 0);
      for (int row = 0; row < rows; row++) {
        out.store(row * LANES, product, row * other.columns + first, width);
      }
    }
    return new Matrix(product, 0, rows, other.columns);
  }
}
