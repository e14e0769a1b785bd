package org.latdiff.variates.internal.links;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.links.MatrixRows;
import org.latdiff.network.internal.rows.Sweep;

/**
 * Writes products of traces into the program of one site, and each path that they share only once.
 * Order 0 is a value, and order 1 is its slope as every matrix moves along its force, dU = F U.
 */
final class TraceRows {
  private record Path(Word word, int order) {}

  private record Product(List<Word> words, int part, int order) {}

  private final TraceAlgebra algebra;
  private final LaneWindow window;
  private final Sweep sweep;
  private final MatrixRows matrices;
  private final Map<Path, Integer> paths = new HashMap<>();
  private final Map<Product, Integer> products = new HashMap<>();

  /** The two terms of a slope. Nothing runs backwards, so all slopes can share them. */
  private final int[] terms;

  TraceRows(TraceAlgebra algebra, LaneWindow window, Sweep sweep) {
    this.algebra = algebra;
    this.window = window;
    this.sweep = sweep;
    this.matrices = new MatrixRows(sweep.program, algebra.group());
    this.terms = new int[] {matrices.fresh(), matrices.fresh()};
  }

  /** The row with the real or the imaginary part of Π tr W / N. */
  int product(List<Word> words, int part, int order) {
    if (words.isEmpty()) {
      return ONE;
    }
    return once(
        products,
        new Product(words, part, order),
        () -> words.size() == 1 ? trace(words.get(0), part, order) : joined(words, part, order));
  }

  private int trace(Word word, int part, int order) {
    int half = (word.length() + 1) / 2;
    int[] there = upTo(order, k -> path(word.part(0, half), k));
    int[] back = upTo(order, k -> path(word.part(half, word.length()).dagger(), k));
    int out = sweep.program.rows(1);
    sweep.program.sums(
        sums -> {
          for (int k = 0; k <= order; k++) {
            matrices.addOverlap(sums, out, part, there[k], back[order - k]);
          }
        });
    return out;
  }

  private int joined(List<Word> words, int part, int order) {
    int out = sweep.program.rows(1);
    // The factors write their own steps first, since this step is added only when it is complete.
    sweep.program.sums(
        sums -> {
          for (int k = 0; k <= order; k++) {
            for (int own = 0; own < matrices.parts; own++) {
              sums.add(
                  out,
                  own > part ? -1 : 1,
                  product(words.subList(0, 1), own, k),
                  product(words.subList(1, words.size()), own ^ part, order - k));
            }
          }
        });
    return out;
  }

  private int path(Word word, int order) {
    return once(paths, new Path(word, order), () -> newPath(word, order));
  }

  private int newPath(Word word, int order) {
    if (word.length() == 0) {
      return order == 0 ? matrices.identity() : matrices.fresh();
    }
    if (word.length() == 1 && !isDagger(word)) {
      return order == 0 ? read(word.letters().get(0) / 2) : pushed(path(word, 0));
    }
    Word start = word.part(0, word.length() - 1);
    Word end = word.part(word.length() - 1, word.length());
    int[] left = upTo(order, k -> path(isDagger(start) ? start.dagger() : start, k));
    int[] right = upTo(order, k -> path(isDagger(end) ? end.dagger() : end, k));
    int out = matrices.fresh();
    for (int k = 0; k <= order; k++) {
      matrices.multiply(
          left[k], isDagger(start), right[order - k], isDagger(end), order == 0 ? out : terms[k]);
    }
    if (order > 0) {
      sweep.program.sums(
          sums -> IntStream.of(terms).forEach(term -> matrices.addScaled(sums, out, 1, term)));
    }
    return out;
  }

  private static boolean isDagger(Word word) {
    return word.length() == 1 && word.letters().get(0) % 2 == 1;
  }

  private int pushed(int matrix) {
    int force = matrices.algebra(matrix + matrices.size);
    return matrices.multiply(force, false, matrix, false, matrices.fresh());
  }

  /** Reads the matrix that lies as far from each site as this one does from site 0. */
  private int read(int matrix) {
    Lattice lattice = algebra.lattice();
    int[] steps =
        IntStream.range(0, lattice.dimension())
            .flatMap(
                axis -> {
                  int ahead = lattice.coordinate(matrix / algebra.perSite(), axis);
                  int behind = lattice.extent(axis) - ahead;
                  return IntStream.generate(() -> ahead <= behind ? axis : ~axis)
                      .limit(Math.min(ahead, behind));
                })
            .toArray();
    int own = matrix % algebra.perSite();
    return sweep.read(
        window.store,
        window.rows,
        origin -> {
          int site = origin;
          for (int axis : steps) {
            site = axis >= 0 ? lattice.forward(site, axis) : lattice.backward(site, ~axis);
          }
          return window.place(site, own);
        });
  }

  private static int[] upTo(int order, IntUnaryOperator row) {
    return IntStream.rangeClosed(0, order).map(row).toArray();
  }

  /** A map's own computeIfAbsent would not let the writer ask for further rows. */
  private static <K> int once(Map<K, Integer> rows, K key, IntSupplier writer) {
    Integer row = rows.get(key);
    if (row == null) {
      row = writer.getAsInt();
      rows.put(key, row);
    }
    return row;
  }
}
