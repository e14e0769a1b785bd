package org.latdiff.kernel.internal;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Rows.PAD;
import static org.latdiff.kernel.internal.Vectors.SPECIES;
import static org.latdiff.kernel.internal.Vectors.WIDTH;

import jdk.incubator.vector.FloatVector;

/** Products of rows with rows, where {@link MixTiles} has products of rows with constants. */
final class ProductTiles {
  private ProductTiles() {}

  /** One flat loop over all terms, for two vectors of each row. */
  static void contract(Terms terms, float[] in, float[] out, int lane) {
    float[] factors = terms.factors;
    int[] lefts = terms.lefts;
    int[] rights = terms.rights;
    int[] targets = terms.targets;
    FloatVector a = broadcast(SPECIES, 0f);
    FloatVector b = broadcast(SPECIES, 0f);
    for (int k = 0; k < factors.length; k++) {
      FloatVector factor = broadcast(SPECIES, factors[k]);
      int left = lane + lefts[k];
      int right = lane + rights[k];
      a = fromArray(SPECIES, in, left).mul(factor).fma(fromArray(SPECIES, in, right), a);
      b =
          fromArray(SPECIES, in, left + WIDTH)
              .mul(factor)
              .fma(fromArray(SPECIES, in, right + WIDTH), b);
      if (targets[k] >= 0) {
        int target = lane + targets[k];
        if (terms.adds) {
          a.add(fromArray(SPECIES, out, target)).intoArray(out, target);
          b.add(fromArray(SPECIES, out, target + WIDTH)).intoArray(out, target + WIDTH);
        } else {
          a.intoArray(out, target);
          b.intoArray(out, target + WIDTH);
        }
        a = broadcast(SPECIES, 0f);
        b = broadcast(SPECIES, 0f);
      }
    }
  }

  /** The same for sums that replace their targets, and whose right factor stays in registers. */
  static void contractWithOneRow(Terms terms, float[] in, float[] out, int lane) {
    float[] factors = terms.factors;
    int[] lefts = terms.lefts;
    int[] targets = terms.targets;
    FloatVector x = fromArray(SPECIES, in, lane + terms.rights[0]);
    FloatVector y = fromArray(SPECIES, in, lane + terms.rights[0] + WIDTH);
    FloatVector a = broadcast(SPECIES, 0f);
    FloatVector b = broadcast(SPECIES, 0f);
    for (int k = 0; k < factors.length; k++) {
      FloatVector factor = broadcast(SPECIES, factors[k]);
      a = fromArray(SPECIES, in, lane + lefts[k]).mul(factor).fma(x, a);
      b = fromArray(SPECIES, in, lane + lefts[k] + WIDTH).mul(factor).fma(y, b);
      if (targets[k] >= 0) {
        a.intoArray(out, lane + targets[k]);
        b.intoArray(out, lane + targets[k] + WIDTH);
        a = broadcast(SPECIES, 0f);
        b = broadcast(SPECIES, 0f);
      }
    }
  }

  /**
   * One row of a product of 3 × 3 matrices. The row of the first stays in registers, with each sign
   * that it needs.
   */
  static void rowOfProduct(
      float[] m, int aAt, boolean aDagger, int bAt, boolean bDagger, int outAt, boolean adds) {
    int aStep = (aDagger ? 6 : 2) * LANES;
    int bStep = (bDagger ? 2 : 6) * LANES;
    int bColumn = (bDagger ? 6 : 2) * LANES;
    FloatVector aSign = broadcast(SPECIES, aDagger ? -1f : 1f);
    FloatVector bSign = broadcast(SPECIES, bDagger ? -1f : 1f);
    FloatVector cross = broadcast(SPECIES, aDagger == bDagger ? -1f : 1f);
    FloatVector x0 = fromArray(SPECIES, m, aAt);
    FloatVector y0 = fromArray(SPECIES, m, aAt + LANES);
    FloatVector x1 = fromArray(SPECIES, m, aAt + aStep);
    FloatVector y1 = fromArray(SPECIES, m, aAt + aStep + LANES);
    FloatVector x2 = fromArray(SPECIES, m, aAt + 2 * aStep);
    FloatVector y2 = fromArray(SPECIES, m, aAt + 2 * aStep + LANES);
    for (int j = 0; j < 3; j++) {
      int b = bAt + j * bColumn;
      int to = outAt + 2 * j * LANES;
      FloatVector u0 = fromArray(SPECIES, m, b);
      FloatVector v0 = fromArray(SPECIES, m, b + LANES);
      FloatVector u1 = fromArray(SPECIES, m, b + bStep);
      FloatVector v1 = fromArray(SPECIES, m, b + bStep + LANES);
      FloatVector u2 = fromArray(SPECIES, m, b + 2 * bStep);
      FloatVector v2 = fromArray(SPECIES, m, b + 2 * bStep + LANES);
      FloatVector re = adds ? fromArray(SPECIES, m, to) : broadcast(SPECIES, 0f);
      FloatVector im = adds ? fromArray(SPECIES, m, to + LANES) : broadcast(SPECIES, 0f);
      re = y0.mul(cross).fma(v0, x0.fma(u0, re));
      im = x0.mul(bSign).fma(v0, y0.mul(aSign).fma(u0, im));
      re = y1.mul(cross).fma(v1, x1.fma(u1, re));
      im = x1.mul(bSign).fma(v1, y1.mul(aSign).fma(u1, im));
      y2.mul(cross).fma(v2, x2.fma(u2, re)).intoArray(m, to);
      x2.mul(bSign).fma(v2, y2.mul(aSign).fma(u2, im)).intoArray(m, to + LANES);
    }
  }

  static void outer(
      float[] a, int[] aStarts, int aRows, float[] b, int[] bStarts, int bRows, float[] sums) {
    for (int j = 0; j < bRows; j++) {
      int i = 0;
      while (i < aRows) {
        boolean four = aRows - i >= 4;
        for (int lane = PAD; lane < PAD + LANES; lane += 2 * WIDTH) {
          int to = lane + (i * bRows + j) * LANES;
          if (four) {
            fourRows(
                a,
                aStarts,
                lane + i * LANES,
                b,
                bStarts,
                lane + j * LANES,
                sums,
                to,
                bRows * LANES);
          } else {
            oneRow(a, aStarts, lane + i * LANES, b, bStarts, lane + j * LANES, sums, to);
          }
        }
        i += four ? 4 : 1;
      }
    }
  }

  private static void fourRows(
      float[] a,
      int[] aStarts,
      int aAt,
      float[] b,
      int[] bStarts,
      int bAt,
      float[] sums,
      int to,
      int step) {
    FloatVector p0 = fromArray(SPECIES, sums, to);
    FloatVector q0 = fromArray(SPECIES, sums, to + WIDTH);
    FloatVector p1 = fromArray(SPECIES, sums, to + step);
    FloatVector q1 = fromArray(SPECIES, sums, to + step + WIDTH);
    FloatVector p2 = fromArray(SPECIES, sums, to + 2 * step);
    FloatVector q2 = fromArray(SPECIES, sums, to + 2 * step + WIDTH);
    FloatVector p3 = fromArray(SPECIES, sums, to + 3 * step);
    FloatVector q3 = fromArray(SPECIES, sums, to + 3 * step + WIDTH);

    for (int use = 0; use < aStarts.length; use++) {
      int at = aAt + aStarts[use];
      FloatVector x = fromArray(SPECIES, b, bAt + bStarts[use]);
      FloatVector y = fromArray(SPECIES, b, bAt + bStarts[use] + WIDTH);
      p0 = fromArray(SPECIES, a, at).fma(x, p0);
      q0 = fromArray(SPECIES, a, at + WIDTH).fma(y, q0);
      p1 = fromArray(SPECIES, a, at + LANES).fma(x, p1);
      q1 = fromArray(SPECIES, a, at + LANES + WIDTH).fma(y, q1);
      p2 = fromArray(SPECIES, a, at + 2 * LANES).fma(x, p2);
      q2 = fromArray(SPECIES, a, at + 2 * LANES + WIDTH).fma(y, q2);
      p3 = fromArray(SPECIES, a, at + 3 * LANES).fma(x, p3);
      q3 = fromArray(SPECIES, a, at + 3 * LANES + WIDTH).fma(y, q3);
    }
    p0.intoArray(sums, to);
    q0.intoArray(sums, to + WIDTH);
    p1.intoArray(sums, to + step);
    q1.intoArray(sums, to + step + WIDTH);
    p2.intoArray(sums, to + 2 * step);
    q2.intoArray(sums, to + 2 * step + WIDTH);
    p3.intoArray(sums, to + 3 * step);
    q3.intoArray(sums, to + 3 * step + WIDTH);
  }

  private static void oneRow(
      float[] a, int[] aStarts, int aAt, float[] b, int[] bStarts, int bAt, float[] sums, int to) {
    FloatVector p = fromArray(SPECIES, sums, to);
    FloatVector q = fromArray(SPECIES, sums, to + WIDTH);
    for (int use = 0; use < aStarts.length; use++) {
      p =
          fromArray(SPECIES, a, aAt + aStarts[use])
              .fma(fromArray(SPECIES, b, bAt + bStarts[use]), p);
      q =
          fromArray(SPECIES, a, aAt + aStarts[use] + WIDTH)
              .fma(fromArray(SPECIES, b, bAt + bStarts[use] + WIDTH), q);
    }
    p.intoArray(sums, to);
    q.intoArray(sums, to + WIDTH);
  }
}
