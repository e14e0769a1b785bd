package org.latdiff.network.internal.links;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.space.internal.GaugeGroup;

/**
 * The loops through one link: on each side, the link times each path that returns along that side.
 */
final class Loops {
  final MatrixRows matrices;

  /** The link's own matrix. */
  final int link;

  /** For each side and path, the loop W. */
  final int[][] own;

  /**
   * For each side and path, the sum H of the loops on the other sides, over the root of their
   * number.
   */
  final int[][] others;

  /**
   * Reads the link and its paths, which each store holds for each side and channel.
   *
   * @param straight whether the opposite side is the only other one that a side sees
   */
  Loops(
      Sweep sweep,
      GaugeGroup group,
      Sides sides,
      Sweep.Store links,
      List<Sweep.Store> paths,
      boolean straight) {
    this.matrices = new MatrixRows(sweep.program, group);
    int size = matrices.size;
    this.link = sweep.read(links, size, item -> item * size);
    List<IntStream.Builder> loops =
        Stream.generate(IntStream::builder).limit(sides.count()).toList();
    for (Sweep.Store store : paths) {
      int rows = store.values().length / Kernel.LANES / sides.links();
      int first = sweep.read(store, rows, item -> item * rows);
      for (int at = 0; at < rows; at += size) {
        loops
            .get(at * sides.count() / rows)
            .add(matrices.multiply(link, false, first + at, false, matrices.fresh()));
      }
    }
    this.own = loops.stream().map(side -> side.build().toArray()).toArray(int[][]::new);
    this.others =
        own.length == 2 || straight
            ? IntStream.range(0, own.length).mapToObj(side -> own[side ^ 1]).toArray(int[][]::new)
            : sumsOfOthers();
  }

  private int[][] sumsOfOthers() {
    int[] totals = IntStream.generate(matrices::fresh).limit(paths()).toArray();
    int[][] rest = new int[own.length][];
    Arrays.setAll(rest, side -> IntStream.generate(matrices::fresh).limit(paths()).toArray());
    double share = 1 / Math.sqrt(own.length - 1);
    matrices.program.sums(
        sums ->
            forEach(
                (side, path) -> matrices.addScaled(sums, totals[path], share, own[side][path])));
    matrices.program.sums(
        sums ->
            forEach(
                (side, path) -> {
                  matrices.addScaled(sums, rest[side][path], 1, totals[path]);
                  matrices.addScaled(sums, rest[side][path], -share, own[side][path]);
                }));
    return rest;
  }

  /** The paths on one side. */
  int paths() {
    return own[0].length;
  }

  private void forEach(BiConsumer<Integer, Integer> visitor) {
    for (int side = 0; side < own.length; side++) {
      for (int path = 0; path < paths(); path++) {
        visitor.accept(side, path);
      }
    }
  }

  /** New rows with one part of the trace of each of some loops, or of one of its slopes. */
  int traces(int order, int part, IntStream loops) {
    int[] each = loops.toArray();
    int rows = matrices.program.rows(each.length);
    matrices.program.sums(
        sums -> {
          for (int k = 0; k < each.length; k++) {
            matrices.addTrace(sums, rows + k, order, part, each[k]);
          }
        });
    return rows;
  }

  /**
   * New rows with 1, and then the overlaps of pairs of loops, those of a loop with itself less 1.
   */
  int invariants(int[] left, int[] right) {
    int rows = matrices.program.rows(1 + left.length);
    matrices.program.sums(
        sums -> {
          sums.add(rows, 1, ONE, ONE);
          for (int k = 0; k < left.length; k++) {
            matrices.addOverlap(sums, rows + 1 + k, left[k], right[k]);
            sums.add(rows + 1 + k, left[k] == right[k] ? -1 : 0, ONE, ONE);
          }
        });
    return rows;
  }
}
