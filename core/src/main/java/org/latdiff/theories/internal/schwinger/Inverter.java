package org.latdiff.theories.internal.schwinger;

import org.latdiff.kernel.internal.ComplexBlock;

/** Inverts complex matrices in place, and gathers the product of their determinants. */
final class Inverter {
  /** Beside entries of order one, a pivot this small is rounding. */
  private static final double LEAST_PIVOT = 1e-13;

  private final ComplexBlock column;
  private final ComplexBlock row;
  private final ComplexBlock left;
  private final ComplexBlock right;
  private final int[] pivots;

  /** |det|² is their product, with the exponent kept apart so that it never overflows. */
  private double mantissa = 1;

  private int exponent;
  private boolean singular;

  /** For matrices of twice this order. */
  Inverter(int half) {
    int order = 2 * half;
    this.column = ComplexBlock.of(order, 1);
    this.row = ComplexBlock.of(1, order);
    this.left = ComplexBlock.of(half, half);
    this.right = ComplexBlock.of(half, half);
    this.pivots = new int[order];
  }

  void reset() {
    mantissa = 1;
    exponent = 0;
    singular = false;
  }

  /** log |det|² of all matrices since the reset. */
  double logSquaredDeterminant() {
    return StrictMath.log(mantissa) + exponent * StrictMath.log(2);
  }

  boolean metSingular() {
    return singular;
  }

  /**
   * Through the Schur complement of the first quarter, which must be far from singular. Most of the
   * work is then in products.
   */
  void invertByHalves(ComplexBlock m) {
    ComplexBlock first = m.quarter(0, 0);
    ComplexBlock last = m.quarter(1, 1);
    invert(first);
    left.setProduct(1, m.quarter(1, 0), first);
    right.setProduct(1, first, m.quarter(0, 1));
    invert(last.addProduct(-1, left, m.quarter(0, 1)));
    m.quarter(0, 1).setProduct(-1, right, last);
    m.quarter(1, 0).setProduct(-1, last, left);
    first.addProduct(-1, right, m.quarter(1, 0));
  }

  /** Gauss–Jordan elimination with partial pivoting. */
  void invert(ComplexBlock m) {
    int n = m.rows();
    sweep(m, n);
    for (int k = n - 1; k >= 0; k--) {
      for (int i = 0; i < n && pivots[k] != k; i++) {
        swap(m, m.index(i, k), m.index(i, pivots[k]));
      }
    }
  }

  /** Eliminates the first columns of any matrix. The others end as if those had become 1 over 0. */
  void sweep(ComplexBlock m, int count) {
    int n = m.columns();
    ComplexBlock multipliers = column.block(0, 0, m.rows(), 1);
    ComplexBlock pivotRow = row.block(0, 0, 1, n);
    for (int k = 0; k < count; k++) {
      pivots[k] = pivot(m, k);
      for (int j = 0; j < n && pivots[k] != k; j++) {
        swap(m, m.index(k, j), m.index(pivots[k], j));
      }
      double square = square(m, k, k);
      double re = m.re(k, k) / square;
      double im = -m.im(k, k) / square;
      singular |= !(square > LEAST_PIVOT * LEAST_PIVOT);
      exponent += Math.getExponent(mantissa * square);
      mantissa = Math.scalb(mantissa * square, -Math.getExponent(mantissa * square));

      for (int i = 0; i < m.rows(); i++) {
        multipliers.set(i, 0, m.re(i, k), m.im(i, k));
        m.set(i, k, i == k ? 1 : 0, 0);
      }
      for (int j = 0; j < n; j++) {
        pivotRow.set(0, j, re * m.re(k, j) - im * m.im(k, j), re * m.im(k, j) + im * m.re(k, j));
      }
      m.addProduct(-1, multipliers, pivotRow).block(k, 0, 1, n).copy(pivotRow);
    }
  }

  private static int pivot(ComplexBlock m, int k) {
    int best = k;
    double largest = square(m, k, k);
    for (int i = k + 1; i < m.rows(); i++) {
      if (square(m, i, k) > largest) {
        best = i;
        largest = square(m, i, k);
      }
    }
    return best;
  }

  static double square(ComplexBlock m, int i, int j) {
    return m.re(i, j) * m.re(i, j) + m.im(i, j) * m.im(i, j);
  }

  /** Σ |m_ij|² / divisor. */
  static double sumOfSquares(ComplexBlock m, int divisor) {
    double sum = 0;
    for (int i = 0; i < m.rows(); i++) {
      for (int j = 0; j < m.columns(); j++) {
        sum += square(m, i, j) / divisor;
      }
    }
    return sum;
  }

  private static void swap(ComplexBlock m, int a, int b) {
    double[] data = m.data();
    double re = data[a];
    double im = data[a + m.imaginary()];
    data[a] = data[b];
    data[a + m.imaginary()] = data[b + m.imaginary()];
    data[b] = re;
    data[b + m.imaginary()] = im;
  }
}
