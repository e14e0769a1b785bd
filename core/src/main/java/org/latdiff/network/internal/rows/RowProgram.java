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
 * A calculation on rows of lanes, written down once and then run at every site or link. Each row is
 * set by one step, so the steps in reverse order give the gradient. A number is the index of its
 * row, and its gradient lies as many rows further on as there are numbers.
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

  private final List<Consumer<Rows>> backward = new ArrayList<>();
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

  /** Says whether the gradient of some rows is wanted, and returns the first. */
  public int differentiate(int first, int count, boolean wanted) {
    live.set(first, first + count, wanted);
    return first;
  }

  /** Whether the gradient of any of these rows is wanted. */
  public boolean isLive(int first, int count) {
    return !live.get(first, first + count).isEmpty();
  }

  /** The row with the gradient of a row, once all rows are known. */
  public int gradientOf(int row) {
    return size + row;
  }

  /** A step of any kind, which takes this many operations for one lane. */
  public void step(long cost, Consumer<Rows> forward) {
    operations += cost;
    steps.add(forward);
  }

  /** A step of the backward pass, which runs before those that were given earlier. */
  public void reverse(Supplier<Consumer<Rows>> step) {
    reverse.push(step);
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
    step(2L * products.size(), contraction(products, 0));
    reverse(() -> contraction(back, size));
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

  /** A step that applies a matrix to consecutive rows. Returns the first of its outputs. */
  public int mix(TimedMatrix matrix, int in) {
    // Whole tiles of the layer kernel are faster than single rows, even with a few rows to spare.
    int tiled = matrix.outputs % 4 == 1 ? matrix.outputs : (matrix.outputs + 3) / 4 * 4;
    int out = differentiate(rows(tiled), tiled, true);
    uses.computeIfAbsent(matrix, unused -> new ArrayList<>()).add(new Use(in, out));
    step(
        2L * matrix.inputs * matrix.outputs,
        rows ->
            KERNEL.mix(matrix.packed, matrix.inputs, tiled, rows, in * LANES, rows, out * LANES));
    if (isLive(in, matrix.inputs)) {
      reverse(() -> rows -> unmix(matrix, rows, gradientOf(out) * LANES, gradientOf(in) * LANES));
    }
    return out;
  }

  private void unmix(TimedMatrix matrix, Rows rows, int outAt, int inAt) {
    int scratch = 2 * size * LANES;
    KERNEL.mix(matrix.packedTranspose, matrix.outputs, matrix.inputs, rows, outAt, rows, scratch);
    KERNEL.add(rows, scratch, rows, inAt, rows, inAt, matrix.inputs * LANES);
  }

  /** A step that replaces some sums x, which nothing else has read, by 1 / (1 + exp(−x)) − ½. */
  public void activate(int first, int count) {
    int slopes = rows(count) * LANES;
    step(4L * count, rows -> KERNEL.oddSigmoid(rows, first * LANES, rows, slopes, count * LANES));
    reverse(
        () -> {
          int at = gradientOf(first) * LANES;
          return rows -> KERNEL.multiply(rows, at, rows, slopes, rows, at, count * LANES);
        });
  }

  /** The floating-point operations of one run, for one lane. */
  long operations() {
    return operations;
  }

  /** The matrices that it uses. */
  Set<TimedMatrix> matrices() {
    return uses.keySet();
  }

  /** Ends the writing, and returns the rows on which it runs. */
  Rows finish(boolean training) {
    int scratch = matrices().stream().mapToInt(matrix -> matrix.inputs).max().orElse(0);
    Rows rows = new Rows((training ? 2 * size + scratch : size) * LANES);
    rows.fill(ONE * LANES, (ONE + 1) * LANES, 1);
    if (training) {
      reverse.forEach(step -> backward.add(step.get()));
      uses.forEach((matrix, places) -> backward.add(entryGradient(matrix, places)));
    }
    return rows;
  }

  private Consumer<Rows> entryGradient(TimedMatrix matrix, List<Use> places) {
    int[] outs = places.stream().mapToInt(use -> gradientOf(use.out()) * LANES).toArray();
    int[] ins = places.stream().mapToInt(use -> use.in() * LANES).toArray();
    return rows ->
        KERNEL.outer(rows, outs, matrix.outputs, rows, ins, matrix.inputs, matrix.entryGradient);
  }

  void forward(Rows rows) {
    for (Consumer<Rows> step : steps) {
      step.accept(rows);
    }
  }

  /** After a forward run, carries the gradients of the outputs to the inputs and the matrices. */
  void backward(Rows rows) {
    for (Consumer<Rows> step : backward) {
      step.accept(rows);
    }
  }
}
