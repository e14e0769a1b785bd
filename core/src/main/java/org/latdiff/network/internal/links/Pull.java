package org.latdiff.network.internal.links;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.TimedMatrix;

/**
 * The pull n on a link, and its divergence. On each side, n = Σ y_h ∇v_h: each v_h is a sum of that
 * side's traces, and each unit y_h sees a sum w_h of the traces of all sides. No path holds the
 * link, so ∇·n = Σ y′_h ∇w_h·∇v_h − C y_h v_h exactly.
 */
final class Pull {
  /** The matrix n U. */
  final int velocity;

  /** ∇·n. */
  final int divergence;

  private final Loops loops;
  private final MatrixRows matrices;
  private final int units;
  private final TimedMatrix ofInvariants;
  private final List<TimedMatrix> toUnits = new ArrayList<>();
  private final List<TimedMatrix> toPotentials = new ArrayList<>();

  /** What each side adds to n and its divergence. */
  private final List<Consumer<RowProgram.Adder>> shares = new ArrayList<>();

  private final int components;

  Pull(Parameters parameters, Loops loops, int width) {
    this.loops = loops;
    this.matrices = loops.matrices;
    this.units = Math.max(1, width / matrices.parts);
    int paths = loops.paths();
    this.ofInvariants =
        new TimedMatrix(parameters, "pull.invariants", 1 + 3 * paths, units, 1, 0.7);
    for (int part = 0; part < matrices.parts; part++) {
      toUnits.add(new TimedMatrix(parameters, "pull.units" + part, 2 * paths, units, 2, 1));
      toPotentials.add(
          new TimedMatrix(parameters, "pull.potentials" + part, paths, units + 1 - part, 0, 0.02));
    }
    this.components = matrices.program.rows(matrices.group.dimension());
    this.divergence = matrices.program.rows(1);
    IntStream.range(0, loops.own.length).forEach(this::addSide);
    matrices.program.sums(sums -> shares.forEach(share -> share.accept(sums)));
    int algebra = matrices.fresh();
    matrices.program.sums(
        sums ->
            IntStream.range(0, matrices.group.dimension())
                .forEach(
                    a ->
                        matrices.addConstant(
                            sums, algebra, matrices.group.generator(a), components + a, ONE)));
    this.velocity = matrices.multiply(algebra, false, loops.link, false, matrices.fresh());
  }

  private void addSide(int side) {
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
    int[] slopes = y.slopes();
    int[] products = innerProducts(w, v);
    shares.add(
        sums -> {
          for (int part = 0; part < matrices.parts; part++) {
            for (int h = 0; h < units + 1 - part; h++) {
              sums.add(divergence, h < units ? 1 : 0, slopes[part] + h, products[part] + h);
              sums.add(divergence, -matrices.group.casimir(), y.values[part] + h, v[part][0] + h);
              for (int a = 0; a < matrices.group.dimension(); a++) {
                sums.add(components + a, 1, y.values[part] + h, v[part][1 + a] + h);
              }
            }
          }
        });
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
