package org.latdiff.internal.kernel;

import static org.latdiff.internal.kernel.Kernel.LANES;
import static org.latdiff.internal.kernel.Kernel.PARTIALS;
import static org.latdiff.internal.kernel.Vectors.WIDTH;
import static org.latdiff.internal.kernel.Vectors.load;

import jdk.incubator.vector.FloatVector;

/** The weight gradient of the layer kernel, in register tiles like those of {@link MixTiles}. */
final class CorrelationTiles {
  private CorrelationTiles() {}

  static void correlate(
      float[] a, int aAt, int aRows, float[] b, int bAt, int bRows, int sites, float[] sums) {
    int i = 0;
    while (i < aRows) {
      int rows = aRows - i >= 4 ? 4 : 1;
      int j = 0;
      while (j < bRows) {
        int columns = columns(rows, bRows - j);
        for (int lane = 0; lane < PARTIALS; lane += WIDTH) {
          int x = aAt + i * LANES + lane;
          int y = bAt + j * LANES + lane;
          int at = (i * bRows + j) * PARTIALS + lane;
          if (columns == 4) {
            fourByFour(a, x, aRows, b, y, bRows, sites, sums, at);
          } else if (columns == 2) {
            fourByTwo(a, x, aRows, b, y, bRows, sites, sums, at);
          } else {
            for (int r = 0; r < rows; r++) {
              oneByOne(
                  a, x + r * LANES, aRows, b, y, bRows, sites, sums, at + r * bRows * PARTIALS);
            }
          }
        }
        j += columns;
      }
      i += rows;
    }
  }

  private static int columns(int rows, int left) {
    if (rows == 1 || left == 1) {
      return 1;
    }
    return Vectors.MANY_REGISTERS && left >= 4 ? 4 : 2;
  }

  /** Each site is visited twice, once for each half of its lanes. */
  private static int rowStart(int half, int rows) {
    return (half >> 1) * rows * LANES + (half & 1) * PARTIALS;
  }

  private static void fourByFour(
      float[] a,
      int aAt,
      int aRows,
      float[] b,
      int bAt,
      int bRows,
      int sites,
      float[] sums,
      int at) {
    int down = bRows * PARTIALS;
    FloatVector s00 = load(sums, at);
    FloatVector s01 = load(sums, at + PARTIALS);
    FloatVector s02 = load(sums, at + 2 * PARTIALS);
    FloatVector s03 = load(sums, at + 3 * PARTIALS);
    FloatVector s10 = load(sums, at + down);
    FloatVector s11 = load(sums, at + down + PARTIALS);
    FloatVector s12 = load(sums, at + down + 2 * PARTIALS);
    FloatVector s13 = load(sums, at + down + 3 * PARTIALS);
    FloatVector s20 = load(sums, at + 2 * down);
    FloatVector s21 = load(sums, at + 2 * down + PARTIALS);
    FloatVector s22 = load(sums, at + 2 * down + 2 * PARTIALS);
    FloatVector s23 = load(sums, at + 2 * down + 3 * PARTIALS);
    FloatVector s30 = load(sums, at + 3 * down);
    FloatVector s31 = load(sums, at + 3 * down + PARTIALS);
    FloatVector s32 = load(sums, at + 3 * down + 2 * PARTIALS);
    FloatVector s33 = load(sums, at + 3 * down + 3 * PARTIALS);
    for (int half = 0; half < 2 * sites; half++) {
      int x = aAt + rowStart(half, aRows);
      int y = bAt + rowStart(half, bRows);
      FloatVector b0 = load(b, y);
      FloatVector b1 = load(b, y + LANES);
      FloatVector b2 = load(b, y + 2 * LANES);
      FloatVector b3 = load(b, y + 3 * LANES);
      FloatVector row = load(a, x);
      s00 = row.fma(b0, s00);
      s01 = row.fma(b1, s01);
      s02 = row.fma(b2, s02);
      s03 = row.fma(b3, s03);
      row = load(a, x + LANES);
      s10 = row.fma(b0, s10);
      s11 = row.fma(b1, s11);
      s12 = row.fma(b2, s12);
      s13 = row.fma(b3, s13);
      row = load(a, x + 2 * LANES);
      s20 = row.fma(b0, s20);
      s21 = row.fma(b1, s21);
      s22 = row.fma(b2, s22);
      s23 = row.fma(b3, s23);
      row = load(a, x + 3 * LANES);
      s30 = row.fma(b0, s30);
      s31 = row.fma(b1, s31);
      s32 = row.fma(b2, s32);
      s33 = row.fma(b3, s33);
    }
    s00.intoArray(sums, at);
    s01.intoArray(sums, at + PARTIALS);
    s02.intoArray(sums, at + 2 * PARTIALS);
    s03.intoArray(sums, at + 3 * PARTIALS);
    s10.intoArray(sums, at + down);
    s11.intoArray(sums, at + down + PARTIALS);
    s12.intoArray(sums, at + down + 2 * PARTIALS);
    s13.intoArray(sums, at + down + 3 * PARTIALS);
    s20.intoArray(sums, at + 2 * down);
    s21.intoArray(sums, at + 2 * down + PARTIALS);
    s22.intoArray(sums, at + 2 * down + 2 * PARTIALS);
    s23.intoArray(sums, at + 2 * down + 3 * PARTIALS);
    s30.intoArray(sums, at + 3 * down);
    s31.intoArray(sums, at + 3 * down + PARTIALS);
    s32.intoArray(sums, at + 3 * down + 2 * PARTIALS);
    s33.intoArray(sums, at + 3 * down + 3 * PARTIALS);
  }

  private static void fourByTwo(
      float[] a,
      int aAt,
      int aRows,
      float[] b,
      int bAt,
      int bRows,
      int sites,
      float[] sums,
      int at) {
    int down = bRows * PARTIALS;
    FloatVector s00 = load(sums, at);
    FloatVector s01 = load(sums, at + PARTIALS);
    FloatVector s10 = load(sums, at + down);
    FloatVector s11 = load(sums, at + down + PARTIALS);
    FloatVector s20 = load(sums, at + 2 * down);
    FloatVector s21 = load(sums, at + 2 * down + PARTIALS);
    FloatVector s30 = load(sums, at + 3 * down);
    FloatVector s31 = load(sums, at + 3 * down + PARTIALS);
    for (int half = 0; half < 2 * sites; half++) {
      int x = aAt + rowStart(half, aRows);
      int y = bAt + rowStart(half, bRows);
      FloatVector b0 = load(b, y);
      FloatVector b1 = load(b, y + LANES);
      FloatVector row = load(a, x);
      s00 = row.fma(b0, s00);
      s01 = row.fma(b1, s01);
      row = load(a, x + LANES);
      s10 = row.fma(b0, s10);
      s11 = row.fma(b1, s11);
      row = load(a, x + 2 * LANES);
      s20 = row.fma(b0, s20);
      s21 = row.fma(b1, s21);
      row = load(a, x + 3 * LANES);
      s30 = row.fma(b0, s30);
      s31 = row.fma(b1, s31);
    }
    s00.intoArray(sums, at);
    s01.intoArray(sums, at + PARTIALS);
    s10.intoArray(sums, at + down);
    s11.intoArray(sums, at + down + PARTIALS);
    s20.intoArray(sums, at + 2 * down);
    s21.intoArray(sums, at + 2 * down + PARTIALS);
    s30.intoArray(sums, at + 3 * down);
    s31.intoArray(sums, at + 3 * down + PARTIALS);
  }

  private static void oneByOne(
      float[] a,
      int aAt,
      int aRows,
      float[] b,
      int bAt,
      int bRows,
      int sites,
      float[] sums,
      int at) {
    FloatVector s00 = load(sums, at);
    for (int half = 0; half < 2 * sites; half++) {
      int x = aAt + rowStart(half, aRows);
      int y = bAt + rowStart(half, bRows);
      FloatVector b0 = load(b, y);
      FloatVector row = load(a, x);
      s00 = row.fma(b0, s00);
    }
    s00.intoArray(sums, at);
  }
}
