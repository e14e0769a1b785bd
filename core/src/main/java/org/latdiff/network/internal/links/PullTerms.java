package org.latdiff.network.internal.links;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.TimedMatrix;

/**
 * The terms of the pull on a link, one for each unit h. On each side it is y_h ∇v_h: v_h is a sum
 * of that side's traces, and the unit y_h sees a sum w_h of the traces of all sides. No path holds
 * the link, so its divergence is y′_h ∇w_h·∇v_h − C y_h v_h exactly.
 */
final class PullTerms {
  @SuppressWarnings("ArrayRecordComponent")
  private record Side(Units y, int[] slopes, int[] products, int[][] v) {}

  private final Loops loops;
  private final MatrixRows matrices;
  private final int units;
  private final TimedMatrix ofInvariants;
  private final List<TimedMatrix> toUnits = new ArrayList<>();
  private final List<TimedMatrix> toPotentials = new ArrayList<>();
  private final List<Side> sides;

  /** The gain is that of the potentials v before training. */
  PullTerms(Weights weights, Loops loops, int width, double gain) {
    this.loops = loops;
    this.matrices = loops.matrices;
    this.units = Math.max(1, width / matrices.parts);
    int paths = loops.paths();
    this.ofInvariants = weights.matrix("pull.invariants", 1 + 3 * paths, units, 1, 0.7);
    for (int part = 0; part < matrices.parts; part++) {
      toUnits.add(weights.matrix("pull.units" + part, 2 * paths, units, 2, 1));
      toPotentials.add(weights.matrix("pull.potentials" + part, paths, units + 1 - part, 0, gain));
    }
    this.sides = IntStream.range(0, loops.own.length).mapToObj(this::side).toList();
  }

  /**
   * An even unit and its odd twin share their products, so they make one term. The last is
   * constant.
   */
  int count() {
    return units + 1;
  }

  /** Adds each term's divergence to its row, and its components to the rows from its first on. */
  void addTo(RowProgram.Adder sums, IntUnaryOperator divergences, IntUnaryOperator components) {
    for (Side side : sides) {
      for (int part = 0; part < matrices.parts; part++) {
        for (int h = 0; h < units + 1 - part; h++) {
          int divergence = divergences.applyAsInt(h);
          int y = side.y().values[part] + h;
          int[] v = side.v()[part];
          sums.add(
              divergence, h < units ? 1 : 0, side.slopes()[part] + h, side.products()[part] + h);
          sums.add(divergence, -matrices.group.casimir(), y, v[0] + h);
          for (int a = 0; a < matrices.group.dimension(); a++) {
            sums.add(components.applyAsInt(h) + a, 1, y, v[1 + a] + h);
          }
        }
      }
    }
  }

  private Side side(int side) {
    RowProgram program = matrices.program;
    int[] own = loops.own[side];
    int[] others = loops.others[side];
    // For each part, the value and then each slope. Both are linear in the traces.
    int[][] w = new int[matrices.parts][1 + matrices.group.dimension()];
    int[][] v = new int[matrices.parts][w[0].length];
    for (int part = 0; part < matrices.parts; part++) {
      for (int order = 0; order < w[0].length; order++) {
        int traces = loops.traces(order, part, joined(own, others));
        w[part][order] = program.mix(toUnits.get(part), traces);
        v[part][order] = program.mix(toPotentials.get(part), traces);
      }
    }
    int shift =
        program.mix(
            ofInvariants,
            loops.invariants(
                joined(own, own, others).toArray(), joined(own, others, others).toArray()));
    Units y =
        new Units(
            matrices,
            units,
            List.of(w[0][0], shift),
            Arrays.stream(w).skip(1).map(odd -> odd[0]).toList());
    return new Side(y, y.slopes(), innerProducts(w, v), v);
  }

  /** ∇w·∇v of each unit: first between like parts, and then between unlike ones. */
  private int[] innerProducts(int[][] w, int[][] v) {
    int[] products =
        IntStream.range(0, matrices.parts).map(part -> matrices.program.rows(units)).toArray();
    matrices.program.sums(
        sums -> {
          for (int p = 0; p < matrices.parts; p++) {
            for (int q = 0; q < matrices.parts; q++) {
              for (int h = 0; h < units; h++) {
                for (int order = 1; order < w[0].length; order++) {
                  sums.add(products[p ^ q] + h, 1, w[p][order] + h, v[q][order] + h);
                }
              }
            }
          }
        });
    return products;
  }

  private static IntStream joined(int[]... lists) {
    return Arrays.stream(lists).flatMapToInt(Arrays::stream);
  }
}
