package org.latdiff.kernel.internal;

import java.util.Arrays;

/**
 * A complex matrix in double precision, or a block of one. Its real parts lie row by row, and its
 * imaginary parts in the same way further on.
 *
 * @param stride from one row to the next
 * @param imaginary from a real part to its imaginary part
 */
@SuppressWarnings("ArrayRecordComponent")
public record ComplexBlock(
    double[] data, int at, int stride, int imaginary, int rows, int columns) {
  /** As {@link Rows#PAD}, so that rows begin on a cache line. */
  private static final int PAD = Rows.PAD / 2;

  /** A matrix of zeros. */
  public static ComplexBlock of(int rows, int columns) {
    int plane = Math.multiplyExact(rows, columns) + Double.BYTES;
    return new ComplexBlock(
        new double[Math.addExact(PAD + plane, plane)], PAD, columns, plane, rows, columns);
  }

  /** A view of some rows and columns. */
  public ComplexBlock block(int row, int column, int height, int width) {
    return new ComplexBlock(data, index(row, column), stride, imaginary, height, width);
  }

  /** One of the four quarters of a square matrix, counted from 0. */
  public ComplexBlock quarter(int row, int column) {
    return block(row * rows / 2, column * columns / 2, rows / 2, columns / 2);
  }

  /** Where an entry's real part lies. */
  public int index(int row, int column) {
    return at + row * stride + column;
  }

  /** The real part of an entry. */
  public double re(int row, int column) {
    return data[index(row, column)];
  }

  /** The imaginary part of an entry. */
  public double im(int row, int column) {
    return data[index(row, column) + imaginary];
  }

  /** Replaces an entry. */
  public void set(int row, int column, double re, double im) {
    data[index(row, column)] = re;
    data[index(row, column) + imaginary] = im;
  }

  /** Adds to an entry. */
  public void add(int row, int column, double re, double im) {
    set(row, column, re(row, column) + re, im(row, column) + im);
  }

  /** Replaces every entry by 0, and returns this. */
  public ComplexBlock clear() {
    for (int row = 0; row < rows; row++) {
      Arrays.fill(data, index(row, 0), index(row, columns), 0);
      Arrays.fill(data, index(row, 0) + imaginary, index(row, columns) + imaginary, 0);
    }
    return this;
  }

  /** Replaces every entry by that of another block, and returns this. */
  public ComplexBlock copy(ComplexBlock from) {
    for (int row = 0; row < rows; row++) {
      System.arraycopy(from.data, from.index(row, 0), data, index(row, 0), columns);
      System.arraycopy(
          from.data, from.index(row, 0) + from.imaginary, data, index(row, 0) + imaginary, columns);
    }
    return this;
  }

  /** Replaces this by sign · a b, and returns it. */
  public ComplexBlock setProduct(double sign, ComplexBlock a, ComplexBlock b) {
    Kernels.KERNEL.complexProduct(sign, a, b, this, false);
    return this;
  }

  /** Adds sign · a b, and returns this. */
  public ComplexBlock addProduct(double sign, ComplexBlock a, ComplexBlock b) {
    Kernels.KERNEL.complexProduct(sign, a, b, this, true);
    return this;
  }
}
