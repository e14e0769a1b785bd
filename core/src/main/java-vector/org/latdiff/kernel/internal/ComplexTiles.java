package org.latdiff.kernel.internal;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Products of small complex matrices in double precision, in tiles of four rows by one vector. */
final class ComplexTiles {
  private static final VectorSpecies<Double> SPECIES = Vectors.SPECIES.withLanes(double.class);
  private static final int WIDTH = SPECIES.length();

  private ComplexTiles() {}

  static void product(double sign, ComplexBlock a, ComplexBlock b, ComplexBlock out, boolean adds) {
    int columns = out.columns() / WIDTH * WIDTH;
    int i = 0;
    while (i < out.rows()) {
      boolean four = out.rows() - i >= 4;
      for (int j = 0; j < columns; j += WIDTH) {
        if (four) {
          fourRows(sign, a, a.index(i, 0), b, b.index(0, j), out, out.index(i, j), adds);
        } else {
          oneRow(sign, a, a.index(i, 0), b, b.index(0, j), out, out.index(i, j), adds);
        }
      }
      i += four ? 4 : 1;
    }
    if (columns < out.columns()) {
      ScalarKernel.complexProduct(sign, a, b, out, adds, columns);
    }
  }

  private static void fourRows(
      double sign,
      ComplexBlock a,
      int aAt,
      ComplexBlock b,
      int bAt,
      ComplexBlock out,
      int to,
      boolean adds) {
    double[] left = a.data();
    double[] right = b.data();
    double[] sums = out.data();
    int aRow = a.stride();
    int row = out.stride();
    int aIm = a.imaginary();
    int im = out.imaginary();
    DoubleVector p0 = adds ? fromArray(SPECIES, sums, to) : broadcast(SPECIES, 0.0);
    DoubleVector q0 = adds ? fromArray(SPECIES, sums, to + im) : broadcast(SPECIES, 0.0);
    DoubleVector p1 = adds ? fromArray(SPECIES, sums, to + row) : broadcast(SPECIES, 0.0);
    DoubleVector q1 = adds ? fromArray(SPECIES, sums, to + row + im) : broadcast(SPECIES, 0.0);
    DoubleVector p2 = adds ? fromArray(SPECIES, sums, to + 2 * row) : broadcast(SPECIES, 0.0);
    DoubleVector q2 = adds ? fromArray(SPECIES, sums, to + 2 * row + im) : broadcast(SPECIES, 0.0);
    DoubleVector p3 = adds ? fromArray(SPECIES, sums, to + 3 * row) : broadcast(SPECIES, 0.0);
    DoubleVector q3 = adds ? fromArray(SPECIES, sums, to + 3 * row + im) : broadcast(SPECIES, 0.0);
    for (int k = 0; k < a.columns(); k++) {
      DoubleVector u =
          fromArray(SPECIES, right, bAt + k * b.stride()).mul(broadcast(SPECIES, sign));
      DoubleVector v =
          fromArray(SPECIES, right, bAt + k * b.stride() + b.imaginary())
              .mul(broadcast(SPECIES, sign));
      DoubleVector minusV = v.neg();
      DoubleVector x = broadcast(SPECIES, left[aAt + k]);
      DoubleVector y = broadcast(SPECIES, left[aAt + aIm + k]);
      p0 = y.fma(minusV, x.fma(u, p0));
      q0 = y.fma(u, x.fma(v, q0));
      x = broadcast(SPECIES, left[aAt + aRow + k]);
      y = broadcast(SPECIES, left[aAt + aRow + aIm + k]);
      p1 = y.fma(minusV, x.fma(u, p1));
      q1 = y.fma(u, x.fma(v, q1));
      x = broadcast(SPECIES, left[aAt + 2 * aRow + k]);
      y = broadcast(SPECIES, left[aAt + 2 * aRow + aIm + k]);
      p2 = y.fma(minusV, x.fma(u, p2));
      q2 = y.fma(u, x.fma(v, q2));
      x = broadcast(SPECIES, left[aAt + 3 * aRow + k]);
      y = broadcast(SPECIES, left[aAt + 3 * aRow + aIm + k]);
      p3 = y.fma(minusV, x.fma(u, p3));
      q3 = y.fma(u, x.fma(v, q3));
    }
    p0.intoArray(sums, to);
    q0.intoArray(sums, to + im);
    p1.intoArray(sums, to + row);
    q1.intoArray(sums, to + row + im);
    p2.intoArray(sums, to + 2 * row);
    q2.intoArray(sums, to + 2 * row + im);
    p3.intoArray(sums, to + 3 * row);
    q3.intoArray(sums, to + 3 * row + im);
  }

  private static void oneRow(
      double sign,
      ComplexBlock a,
      int aAt,
      ComplexBlock b,
      int bAt,
      ComplexBlock out,
      int to,
      boolean adds) {
    double[] left = a.data();
    double[] right = b.data();
    double[] sums = out.data();
    int aIm = a.imaginary();
    int im = out.imaginary();
    DoubleVector p0 = adds ? fromArray(SPECIES, sums, to) : broadcast(SPECIES, 0.0);
    DoubleVector q0 = adds ? fromArray(SPECIES, sums, to + im) : broadcast(SPECIES, 0.0);
    for (int k = 0; k < a.columns(); k++) {
      DoubleVector u =
          fromArray(SPECIES, right, bAt + k * b.stride()).mul(broadcast(SPECIES, sign));
      DoubleVector v =
          fromArray(SPECIES, right, bAt + k * b.stride() + b.imaginary())
              .mul(broadcast(SPECIES, sign));
      DoubleVector minusV = v.neg();
      DoubleVector x = broadcast(SPECIES, left[aAt + k]);
      DoubleVector y = broadcast(SPECIES, left[aAt + aIm + k]);
      p0 = y.fma(minusV, x.fma(u, p0));
      q0 = y.fma(u, x.fma(v, q0));
    }
    p0.intoArray(sums, to);
    q0.intoArray(sums, to + im);
  }
}
