package org.latdiff.network.internal.links;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;
import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.function.Consumer;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.GaugeGroup;

/**
 * Writes the arithmetic of a group's matrices into a program. A matrix is the first of its rows,
 * which are the coordinates of {@link Embedding}.
 */
public final class MatrixRows {
  final RowProgram program;
  final GaugeGroup group;

  /** The rows of one matrix. */
  public final int size;

  /** The parts of a trace: 1 if it is real, as in SU(2), and otherwise 2. */
  public final int parts;

  /** The matrix that each coordinate multiplies. */
  private final double[][] basis;

  public MatrixRows(RowProgram program, GaugeGroup group) {
    this.program = program;
    this.group = group;
    this.size = Embedding.coordinates(group);
    this.parts = group == GaugeGroup.SU2 ? 1 : 2;
    this.basis = new double[size][group.size()];
    for (int k = 0; k < size; k++) {
      basis[k][k] = 1;
      group.complete(basis[k], 0);
    }
  }

  private double[] times(double[] a, boolean aDagger, double[] b, boolean bDagger) {
    double[] product = new double[group.size()];
    group.multiply(a, 0, aDagger, b, 0, bDagger, product, 0);
    return product;
  }

  /** Sets a matrix to the product of two, either of which may be daggered, and returns it. */
  public int multiply(int a, boolean aDagger, int b, boolean bDagger, int out) {
    if (group == GaugeGroup.SU3) {
      multiplyByKernel(a, aDagger, b, bDagger, out);
      return out;
    }
    program.sums(
        sums -> {
          for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
              addConstant(sums, out, times(basis[i], aDagger, basis[j], bDagger), a + i, b + j);
            }
          }
        });
    return out;
  }

  /** Of C = A B the gradients are C̄ B† and A† C̄, and that of a dagger is the dagger. */
  private void multiplyByKernel(int a, boolean aDagger, int b, boolean bDagger, int c) {
    program.differentiate(c, size, program.isLive(a, size) || program.isLive(b, size));
    program.step(216, product(a, aDagger, b, bDagger, c, false));
    if (program.isLive(b, size)) {
      program.reverse(
          () ->
              bDagger
                  ? product(bar(c), true, a, aDagger, bar(b), true)
                  : product(a, !aDagger, bar(c), false, bar(b), true));
    }
    if (program.isLive(a, size)) {
      program.reverse(
          () ->
              aDagger
                  ? product(b, bDagger, bar(c), true, bar(a), true)
                  : product(bar(c), false, b, !bDagger, bar(a), true));
    }
  }

  private int bar(int matrix) {
    return program.gradientOf(matrix);
  }

  private static Consumer<Rows> product(
      int a, boolean aDagger, int b, boolean bDagger, int out, boolean adds) {
    return rows ->
        KERNEL.matrixProduct(
            rows, a * LANES, aDagger, b * LANES, bDagger, out * LANES, adds, LANES);
  }

  /** A new matrix. */
  public int fresh() {
    return program.rows(size);
  }

  /** A new unit matrix. */
  public int identity() {
    int out = fresh();
    program.sums(sums -> addConstant(sums, out, unit(0), ONE, ONE));
    return out;
  }

  /** A new matrix Σ x_a T_a, given the first row of x. */
  public int algebra(int components) {
    int out = fresh();
    program.sums(
        sums -> {
          for (int a = 0; a < group.dimension(); a++) {
            addConstant(sums, out, group.generator(a), components + a, ONE);
          }
        });
    return out;
  }

  /** Adds a constant matrix, times two numbers. */
  void addConstant(RowProgram.Adder sums, int out, double[] constant, int left, int right) {
    for (int k = 0; k < size; k++) {
      sums.add(out + k, constant[k], left, right);
    }
  }

  /** The unit matrix for part 0, and i times it for part 1. */
  double[] unit(int part) {
    double[] unit = group.identity();
    group.rotate(1 - part, part, unit, 0);
    return unit;
  }

  /** Adds a matrix or its dagger, times the real or the imaginary part of a gate. */
  void addGated(RowProgram.Adder sums, int out, int gate, int part, int matrix, boolean dagger) {
    for (int k = 0; k < size; k++) {
      addConstant(sums, out, times(unit(part), false, basis[k], dagger), gate, matrix + k);
    }
  }

  /** Adds a multiple of a matrix. */
  public void addScaled(RowProgram.Adder sums, int out, double factor, int matrix) {
    for (int k = 0; k < size; k++) {
      sums.add(out + k, factor, matrix + k, ONE);
    }
  }

  /**
   * Adds one part of tr W / √N for order 0, and for order a + 1 its slope tr T_a W / √N as the
   * loop's first link turns.
   */
  void addTrace(RowProgram.Adder sums, int out, int order, int part, int loop) {
    double[] left = order == 0 ? group.identity() : group.generator(order - 1);
    for (int k = 0; k < size; k++) {
      double overlap = group.overlap(times(left, false, basis[k], false), 0, unit(part), 0);
      sums.add(out, Math.sqrt(group.colours()) * overlap, loop + k, ONE);
    }
  }

  /** Adds Re tr A B† / N. For two loops through one link, this does not depend on that link. */
  void addOverlap(RowProgram.Adder sums, int out, int a, int b) {
    for (int k = 0; k < size; k++) {
      sums.add(out, group.overlap(basis[k], 0, basis[k], 0), a + k, b + k);
    }
  }

  /** Adds the real or the imaginary part of tr A B† / N. */
  public void addOverlap(RowProgram.Adder sums, int out, int part, int a, int b) {
    if (part == 0) {
      addOverlap(sums, out, a, b);
      return;
    }
    for (int k = 0; k < size; k++) {
      sums.add(out, (k % 2 == 0 ? -1.0 : 1.0) / group.colours(), a + k, b + (k ^ 1));
    }
  }
}
