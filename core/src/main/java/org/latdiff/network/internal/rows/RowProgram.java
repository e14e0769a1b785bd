package org.latdiff.network.internal.rows;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.kernel.internal.Terms;

/**
 * A calculation on rows of lanes, written down once and then run at every link or plaquette. Each
 * row is set by one step, so the steps in reverse order give the gradient. A number is the index of
 * its row, and its gradient lies as many rows further on as there are numbers.
 */
public final class RowProgram {
  /** The row that holds 1. */
  public static final int ONE = 0;

  /** Takes the terms of some sums, none of which may depend on another. */
  @FunctionalInterface
  public interface Adder {
    /** Adds factor · left · right to the target, which starts from 0. */
    void add(int target, double factor, int left, int right);
  }

  private record Product(int target, float factor, int left, int right) {}

  private record Use(int in, int out) {}

  private final List<Consumer<Rows>> steps = new ArrayList<>();

  /** Made once all rows are known. */
  private final Deque<Supplier<Consumer<Rows>>> reverse = new ArrayDeque<>();

  private final Map<TimedMatrix, List<Use>> uses = new LinkedHashMap<>();

  /** The rows whose gradient is wanted, or leads to one that is. */
  private final BitSet live = new BitSet();

  private int size = 1;
  private long operations;

  /** The first of some new rows, which hold 0 unless a step sets them. */
  public int rows(int count) {
    size += count;
    return size - count;
  }

  /** New rows for the caller to fill, who may want their gradient. */
  int input(int count, boolean differentiated) {
    live.set(size, size + count, differentiated);
    return rows(count);
  }

  /** A step that sets rows to sums of products. */
  public void sums(Consumer<Adder> writer) {
    List<Product> products = new ArrayList<>();
    writer.accept(
        (target, factor, left, right) -> {
          if (factor != 0) {
            products.add(new Product(target, (float) factor, left, right));
          }
        });
    List<Product> back = new ArrayList<>();
    for (Product p : products) {
      if (live.get(p.left())) {
        back.add(
            new Product(/* target= */ p.left(), p.factor(), /* left= */ p.target(), p.right()));
      }
      if (live.get(p.right())) {
        back.add(new Product(p.right(), p.factor(), p.target(), p.left()));
      }
    }
    back.forEach(p -> live.set(p.left()));
    operations += 2L * products.size();
    steps.add(contraction(products, 0));
    reverse.push(() -> contraction(back, size));
  }

  /** With a shift, the targets and the left factors are gradients, and the sums add to them. */
  private static Consumer<Rows> contraction(List<Product> products, int shift) {
    Map<Integer, List<Terms.Term>> sums = new TreeMap<>();
    products.forEach(
        p ->
            sums.computeIfAbsent((shift + p.target()) * LANES, unused -> new ArrayList<>())
                .add(new Terms.Term(p.factor(), (shift + p.left()) * LANES, p.right() * LANES)));
    Terms terms = new Terms(sums, shift > 0);
    return rows -> KERNEL.contract(terms, rows, rows);
  }

  /** A step that multiplies two complex 3 × 3 matrices, either of which may be daggered. */
  public void matrixProduct(int a, boolean aDagger, int b, boolean bDagger, int out) {
    boolean aLive = live.get(a, a + 18).cardinality() > 0;
    boolean bLive = live.get(b, b + 18).cardinality() > 0;
    live.set(out, out + 18, aLive || bLive);
    operations += 216;
    steps.add(
        rows ->
            KERNEL.matrixProduct(rows, a * LANES, aDagger, b * LANES, bDagger, out * LANES, false));
    reverse.push(
        () ->
            rows -> {
              int gradient = (size + out) * LANES;
              // Of C = A B the gradients are C̄ B† and A† C̄, and that of a dagger is the dagger.
              if (aLive) {
                KERNEL.matrixProduct(
                    rows,
                    aDagger ? b * LANES : gradient,
                    aDagger && bDagger,
                    aDagger ? gradient : b * LANES,
                    aDagger || !bDagger,
                    (size + a) * LANES,
                    true);
              }
              if (bLive) {
                KERNEL.matrixProduct(
                    rows,
                    bDagger ? gradient : a * LANES,
                    bDagger || !aDagger,
                    bDagger ? a * LANES : gradient,
                    bDagger && aDagger,
                    (size + b) * LANES,
                    true);
              }
            });
  }

  /** A step that applies a matrix to consecutive rows. Returns the first of its outputs. */
  public int mix(TimedMatrix matrix, int in) {
    // Whole tiles of the layer kernel are faster than single rows, even with a few rows to spare.
    int tiled = matrix.outputs % 4 == 1 ? matrix.outputs : (matrix.outputs + 3) / 4 * 4;
    int out = input(tiled, true);
    uses.computeIfAbsent(matrix, unused -> new ArrayList<>()).add(new Use(in, out));
    operations += 2L * matrix.inputs * matrix.outputs;
    steps.add(
        rows ->
            KERNEL.mix(matrix.packed, matrix.inputs, tiled, rows, in * LANES, rows, out * LANES));
    if (live.get(in, in + matrix.inputs).cardinality() > 0) {
      reverse.push(
          () ->
              rows -> {
                int scratch = 2 * size * LANES;
                KERNEL.mix(
                    matrix.packedTranspose,
                    matrix.outputs,
                    matrix.inputs,
                    rows,
                    (size + out) * LANES,
                    rows,
                    scratch);
                KERNEL.add(
                    rows,
                    scratch,
                    rows,
                    (size + in) * LANES,
                    rows,
                    (size + in) * LANES,
                    matrix.inputs * LANES);
              });
    }
    return out;
  }

  /** A step that replaces some sums x, which nothing else has read, by 1 / (1 + exp(−x)) − ½. */
  public void activate(int first, int count) {
    int slopes = rows(count);
    operations += 4L * count;
    steps.add(rows -> KERNEL.oddSigmoid(rows, first * LANES, rows, slopes * LANES, count * LANES));
    reverse.push(
        () ->
            rows ->
                KERNEL.multiply(
                    rows,
                    (size + first) * LANES,
                    rows,
                    slopes * LANES,
                    rows,
                    (size + first) * LANES,
                    count * LANES));
  }

  /** The floating-point operations of one run, for one lane. */
  long operations() {
    return operations;
  }

  /** The matrices that it uses. */
  Set<TimedMatrix> matrices() {
    return uses.keySet();
  }

  /** The finished program with its rows, for one thread. */
  final class Machine {
    final Rows rows;
    private final List<Consumer<Rows>> backward = new ArrayList<>();

    Machine(boolean training) {
      int scratch = matrices().stream().mapToInt(matrix -> matrix.inputs).max().orElse(0);
      this.rows = new Rows((training ? 2 * size + scratch : size) * LANES);
      rows.fill(ONE * LANES, (ONE + 1) * LANES, 1);
      if (training) {
        reverse.forEach(step -> backward.add(step.get()));
        uses.forEach(
            (matrix, places) -> {
              int[] outs = places.stream().mapToInt(use -> gradientOf(use.out())).toArray();
              int[] ins = places.stream().mapToInt(use -> use.in() * LANES).toArray();
              backward.add(
                  all ->
                      KERNEL.outer(
                          all,
                          outs,
                          matrix.outputs,
                          all,
                          ins,
                          matrix.inputs,
                          matrix.entryGradient));
            });
      }
    }

    /** Where the gradient of a row begins. */
    int gradientOf(int row) {
      return (size + row) * LANES;
    }

    void forward() {
      for (Consumer<Rows> step : steps) {
        step.accept(rows);
      }
    }

    void clearGradients() {
      rows.fill(size * LANES, 2 * size * LANES, 0);
    }

    /** After a forward run, carries the gradients of the outputs to the inputs and the matrices. */
    void backward() {
      for (Consumer<Rows> step : backward) {
        step.accept(rows);
      }
    }
  }
}
