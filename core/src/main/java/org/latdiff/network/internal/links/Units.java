package org.latdiff.network.internal.links;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.network.internal.rows.RowProgram;

/**
 * A layer of bounded units, whose inputs have an even part P and an odd part Q under charge
 * conjugation. Units come in pairs y(P + Q) and y(P − Q), whose sum is even and whose difference is
 * odd. Reversing a link conjugates its traces too, so this also keeps the reflections.
 */
final class Units {
  /** The even units, followed by a row of ones; and then any odd ones. */
  final int[] values;

  private final MatrixRows matrices;
  private final int count;
  private final int halves;

  /** Of this many units for each part, given rows that add up to P, and any rows of Q. */
  Units(MatrixRows matrices, int count, List<Integer> even, List<Integer> odd) {
    RowProgram program = matrices.program;
    this.matrices = matrices;
    this.count = count;
    this.halves = program.rows(matrices.parts * count);
    this.values =
        IntStream.range(0, matrices.parts).map(part -> program.rows(count + 1 - part)).toArray();
    program.sums(
        sums ->
            forEach(
                (unit, side, sign) -> {
                  even.forEach(rows -> sums.add(half(unit, side), 2, rows + unit, ONE));
                  odd.forEach(rows -> sums.add(half(unit, side), 2 * sign, rows + unit, ONE));
                }));
    program.activate(halves, matrices.parts * count);
    program.sums(
        sums -> {
          sums.add(values[0] + count, 1, ONE, ONE);
          forEach(
              (unit, side, sign) -> {
                for (int part = 0; part < matrices.parts; part++) {
                  sums.add(values[part] + unit, weight(part, sign), half(unit, side), ONE);
                }
              });
        });
  }

  @FunctionalInterface
  private interface Visitor {
    void visit(int unit, int side, int sign);
  }

  private void forEach(Visitor visitor) {
    for (int unit = 0; unit < count; unit++) {
      for (int side = 0; side < matrices.parts; side++) {
        visitor.visit(unit, side, 1 - 2 * side);
      }
    }
  }

  private int half(int unit, int side) {
    return halves + side * count + unit;
  }

  /** The activation is ½ tanh(x / 2), and a unit is a tanh. */
  private double weight(int part, int sign) {
    return 2.0 / matrices.parts * (part == 0 ? 1 : sign);
  }

  /**
   * The rows of each unit's slope along its own part of the input, and then along the other part.
   */
  int[] slopes() {
    int[] slopes =
        IntStream.range(0, matrices.parts).map(part -> matrices.program.rows(count)).toArray();
    matrices.program.sums(
        sums ->
            forEach(
                (unit, side, sign) -> {
                  sums.add(slopes[0] + unit, side == 0 ? 1 : 0, ONE, ONE);
                  for (int part = 0; part < matrices.parts; part++) {
                    sums.add(
                        slopes[part] + unit,
                        -2 * weight(part, sign),
                        half(unit, side),
                        half(unit, side));
                  }
                }));
    return slopes;
  }
}
