package org.latdiff.kernel.internal;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.latdiff.kernel.internal.Kernel.PARTIALS;
import static org.latdiff.kernel.internal.Kernel.SPAN;
import static org.latdiff.kernel.internal.Rows.PAD;
import static org.latdiff.kernel.internal.Vectors.SPECIES;
import static org.latdiff.kernel.internal.Vectors.WIDTH;

import jdk.incubator.vector.FloatVector;

/** The weight gradient of the layer kernel, in register tiles like those of {@link MixTiles}. */
final class CorrelationTiles {
  private CorrelationTiles() {}

  static void correlate(Rows a, int aRows, Rows b, int bRows, int length, Rows sums) {
    int i = 0;
    while (i < aRows) {
      int rows = aRows - i >= 4 ? 4 : 1;
      int j = 0;
      while (j < bRows) {
        int columns = columns(rows, bRows - j);
        for (int lane = 0; lane < PARTIALS; lane += WIDTH) {
          int x = i * SPAN + lane;
          int y = j * SPAN + lane;
          int at = (i * bRows + j) * PARTIALS + lane;
          if (columns == 4) {
            fourByFour(a, x, b, y, bRows, length, sums, at);
          } else if (columns == 2) {
            fourByTwo(a, x, b, y, bRows, length, sums, at);
          } else {
            for (int r = 0; r < rows; r++) {
              oneByOne(a, x + r * SPAN, b, y, length, sums, at + r * bRows * PARTIALS);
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

  private static void fourByFour(
      Rows a, int aAt, Rows b, int bAt, int bRows, int length, Rows sums, int at) {
    int down = bRows * PARTIALS;
    FloatVector s00 = fromArray(SPECIES, sums.data, PAD + at);
    FloatVector s01 = fromArray(SPECIES, sums.data, PAD + at + PARTIALS);
    FloatVector s02 = fromArray(SPECIES, sums.data, PAD + at + 2 * PARTIALS);
    FloatVector s03 = fromArray(SPECIES, sums.data, PAD + at + 3 * PARTIALS);
    FloatVector s10 = fromArray(SPECIES, sums.data, PAD + at + down);
    FloatVector s11 = fromArray(SPECIES, sums.data, PAD + at + down + PARTIALS);
    FloatVector s12 = fromArray(SPECIES, sums.data, PAD + at + down + 2 * PARTIALS);
    FloatVector s13 = fromArray(SPECIES, sums.data, PAD + at + down + 3 * PARTIALS);
    FloatVector s20 = fromArray(SPECIES, sums.data, PAD + at + 2 * down);
    FloatVector s21 = fromArray(SPECIES, sums.data, PAD + at + 2 * down + PARTIALS);
    FloatVector s22 = fromArray(SPECIES, sums.data, PAD + at + 2 * down + 2 * PARTIALS);
    FloatVector s23 = fromArray(SPECIES, sums.data, PAD + at + 2 * down + 3 * PARTIALS);
    FloatVector s30 = fromArray(SPECIES, sums.data, PAD + at + 3 * down);
    FloatVector s31 = fromArray(SPECIES, sums.data, PAD + at + 3 * down + PARTIALS);
    FloatVector s32 = fromArray(SPECIES, sums.data, PAD + at + 3 * down + 2 * PARTIALS);
    FloatVector s33 = fromArray(SPECIES, sums.data, PAD + at + 3 * down + 3 * PARTIALS);
    for (int k = 0; k < length; k += PARTIALS) {
      int x = aAt + k;
      int y = bAt + k;
      FloatVector b0 = fromArray(SPECIES, b.data, PAD + y);
      FloatVector b1 = fromArray(SPECIES, b.data, PAD + y + SPAN);
      FloatVector b2 = fromArray(SPECIES, b.data, PAD + y + 2 * SPAN);
      FloatVector b3 = fromArray(SPECIES, b.data, PAD + y + 3 * SPAN);
      FloatVector row = fromArray(SPECIES, a.data, PAD + x);
      s00 = row.fma(b0, s00);
      s01 = row.fma(b1, s01);
      s02 = row.fma(b2, s02);
      s03 = row.fma(b3, s03);
      row = fromArray(SPECIES, a.data, PAD + x + SPAN);
      s10 = row.fma(b0, s10);
      s11 = row.fma(b1, s11);
      s12 = row.fma(b2, s12);
      s13 = row.fma(b3, s13);
      row = fromArray(SPECIES, a.data, PAD + x + 2 * SPAN);
      s20 = row.fma(b0, s20);
      s21 = row.fma(b1, s21);
      s22 = row.fma(b2, s22);
      s23 = row.fma(b3, s23);
      row = fromArray(SPECIES, a.data, PAD + x + 3 * SPAN);
      s30 = row.fma(b0, s30);
      s31 = row.fma(b1, s31);
      s32 = row.fma(b2, s32);
      s33 = row.fma(b3, s33);
    }
    s00.intoArray(sums.data, PAD + at);
    s01.intoArray(sums.data, PAD + at + PARTIALS);
    s02.intoArray(sums.data, PAD + at + 2 * PARTIALS);
    s03.intoArray(sums.data, PAD + at + 3 * PARTIALS);
    s10.intoArray(sums.data, PAD + at + down);
    s11.intoArray(sums.data, PAD + at + down + PARTIALS);
    s12.intoArray(sums.data, PAD + at + down + 2 * PARTIALS);
    s13.intoArray(sums.data, PAD + at + down + 3 * PARTIALS);
    s20.intoArray(sums.data, PAD + at + 2 * down);
    s21.intoArray(sums.data, PAD + at + 2 * down + PARTIALS);
    s22.intoArray(sums.data, PAD + at + 2 * down + 2 * PARTIALS);
    s23.intoArray(sums.data, PAD + at + 2 * down + 3 * PARTIALS);
    s30.intoArray(sums.data, PAD + at + 3 * down);
    s31.intoArray(sums.data, PAD + at + 3 * down + PARTIALS);
    s32.intoArray(sums.data, PAD + at + 3 * down + 2 * PARTIALS);
    s33.intoArray(sums.data, PAD + at + 3 * down + 3 * PARTIALS);
  }

  private static void fourByTwo(
      Rows a, int aAt, Rows b, int bAt, int bRows, int length, Rows sums, int at) {
    int down = bRows * PARTIALS;
    FloatVector s00 = fromArray(SPECIES, sums.data, PAD + at);
    FloatVector s01 = fromArray(SPECIES, sums.data, PAD + at + PARTIALS);
    FloatVector s10 = fromArray(SPECIES, sums.data, PAD + at + down);
    FloatVector s11 = fromArray(SPECIES, sums.data, PAD + at + down + PARTIALS);
    FloatVector s20 = fromArray(SPECIES, sums.data, PAD + at + 2 * down);
    FloatVector s21 = fromArray(SPECIES, sums.data, PAD + at + 2 * down + PARTIALS);
    FloatVector s30 = fromArray(SPECIES, sums.data, PAD + at + 3 * down);
    FloatVector s31 = fromArray(SPECIES, sums.data, PAD + at + 3 * down + PARTIALS);
    for (int k = 0; k < length; k += PARTIALS) {
      int x = aAt + k;
      int y = bAt + k;
      FloatVector b0 = fromArray(SPECIES, b.data, PAD + y);
      FloatVector b1 = fromArray(SPECIES, b.data, PAD + y + SPAN);
      FloatVector row = fromArray(SPECIES, a.data, PAD + x);
      s00 = row.fma(b0, s00);
      s01 = row.fma(b1, s01);
      row = fromArray(SPECIES, a.data, PAD + x + SPAN);
      s10 = row.fma(b0, s10);
      s11 = row.fma(b1, s11);
      row = fromArray(SPECIES, a.data, PAD + x + 2 * SPAN);
      s20 = row.fma(b0, s20);
      s21 = row.fma(b1, s21);
      row = fromArray(SPECIES, a.data, PAD + x + 3 * SPAN);
      s30 = row.fma(b0, s30);
      s31 = row.fma(b1, s31);
    }
    s00.intoArray(sums.data, PAD + at);
    s01.intoArray(sums.data, PAD + at + PARTIALS);
    s10.intoArray(sums.data, PAD + at + down);
    s11.intoArray(sums.data, PAD + at + down + PARTIALS);
    s20.intoArray(sums.data, PAD + at + 2 * down);
    s21.intoArray(sums.data, PAD + at + 2 * down + PARTIALS);
    s30.intoArray(sums.data, PAD + at + 3 * down);
    s31.intoArray(sums.data, PAD + at + 3 * down + PARTIALS);
  }

  private static void oneByOne(Rows a, int aAt, Rows b, int bAt, int length, Rows sums, int at) {
    FloatVector s00 = fromArray(SPECIES, sums.data, PAD + at);
    for (int k = 0; k < length; k += PARTIALS) {
      int x = aAt + k;
      int y = bAt + k;
      FloatVector b0 = fromArray(SPECIES, b.data, PAD + y);
      FloatVector row = fromArray(SPECIES, a.data, PAD + x);
      s00 = row.fma(b0, s00);
    }
    s00.intoArray(sums.data, PAD + at);
  }
}
