package org.latdiff.variates.internal.sites;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import org.latdiff.network.internal.rows.RowProgram;

/**
 * A layer's units σ(e + o) and σ(e − o), of some even sums e and odd sums o. The sign flip
 * exchanges the two, so their sum is even and their difference odd.
 *
 * @param values the first of the even units, which the odd ones follow
 * @param slopes the first of σ′₊ + σ′₋, which σ′₊ − σ′₋ follow. The first is the slope of an even
 *     unit by e and of an odd one by o, and the second is the other two.
 */
record MirroredUnits(int width, int values, int slopes) {
  /** Writes the layer into a program. The slopes follow the values. */
  static MirroredUnits of(RowProgram program, int width, int even, int odd) {
    int plus = program.rows(2 * width);
    int minus = plus + width;
    program.sums(
        sum -> {
          for (int j = 0; j < width; j++) {
            sum.add(plus + j, 1, even + j, ONE);
            sum.add(plus + j, 1, odd + j, ONE);
            sum.add(minus + j, 1, even + j, ONE);
            sum.add(minus + j, -1, odd + j, ONE);
          }
        });
    program.activate(plus, 2 * width);
    int values = program.rows(4 * width);
    int slopes = values + 2 * width;
    // σ′ = ¼ − σ².
    program.sums(
        sum -> {
          for (int j = 0; j < width; j++) {
            for (int half = 0; half < 2; half++) {
              int at = half * width + j;
              int sign = 1 - 2 * half;
              sum.add(values + at, 1, plus + j, ONE);
              sum.add(values + at, sign, minus + j, ONE);
              sum.add(slopes + at, (1 + sign) / 4.0, ONE, ONE);
              sum.add(slopes + at, -1, plus + j, plus + j);
              sum.add(slopes + at, -sign, minus + j, minus + j);
            }
          }
        });
    return new MirroredUnits(width, values, slopes);
  }

  /** The first of the units' derivatives, given those of the even and the odd sums. */
  int tangents(RowProgram program, int even, int odd) {
    int tangents = program.rows(2 * width);
    program.sums(
        sum -> {
          for (int j = 0; j < width; j++) {
            sum.add(tangents + j, 1, slopes + j, even + j);
            sum.add(tangents + j, 1, slopes + width + j, odd + j);
            sum.add(tangents + width + j, 1, slopes + width + j, even + j);
            sum.add(tangents + width + j, 1, slopes + j, odd + j);
          }
        });
    return tangents;
  }
}
