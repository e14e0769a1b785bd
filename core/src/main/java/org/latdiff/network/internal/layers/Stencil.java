package org.latdiff.network.internal.layers;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;

/**
 * Which input sites each output site of a convolution reads.
 *
 * @param inputSites the volume of the input
 * @param taps for each output site, the input sites in the kernel's order; −1 beyond an open edge
 * @param classes the output sites that share a matrix: all of them, unless it is transposed
 */
@SuppressWarnings("ArrayRecordComponent")
public record Stencil(int inputSites, int[][] taps, int[][] classes) {
  /** Kernel 3 with padding 1, onto the same lattice or, with stride 2, onto a halved one. */
  public static Stencil of(Lattice in, Lattice out, boolean periodic) {
    int stride = in.equals(out) ? 1 : 2;
    int[][] taps = taps(in, out, 3, position -> stride * position - 1, periodic);
    return new Stencil(in.volume(), taps, new int[][] {IntStream.range(0, out.volume()).toArray()});
  }

  /**
   * The transpose of kernel 4 with stride 2 and padding 1. Along each axis a fine site reads the
   * two nearest coarse ones, through the half of the kernel that its parity selects.
   */
  public static Stencil transposed(Lattice coarse, Lattice fine, boolean periodic) {
    IntUnaryOperator parity =
        site ->
            IntStream.range(0, fine.dimension())
                .map(axis -> fine.coordinate(site, axis) % 2 << axis)
                .sum();
    int[][] classes = new int[1 << fine.dimension()][];
    Arrays.setAll(
        classes,
        c ->
            IntStream.range(0, fine.volume())
                .filter(site -> parity.applyAsInt(site) == c)
                .toArray());
    return new Stencil(
        coarse.volume(),
        taps(coarse, fine, 2, position -> Math.floorDiv(position - 1, 2), periodic),
        classes);
  }

  private static int[][] taps(
      Lattice in, Lattice out, int side, IntUnaryOperator corner, boolean periodic) {
    int[] sides = new int[in.dimension()];
    Arrays.fill(sides, side);
    Lattice kernel = Lattice.of(sides);
    int[][] taps = new int[out.volume()][kernel.volume()];
    for (int site = 0; site < out.volume(); site++) {
      for (int tap = 0; tap < kernel.volume(); tap++) {
        int source = 0;
        boolean inside = true;
        for (int axis = 0; axis < in.dimension(); axis++) {
          int position =
              corner.applyAsInt(out.coordinate(site, axis)) + kernel.coordinate(tap, axis);
          inside &= position >= 0 && position < in.extent(axis);
          source = in.step(source, axis, position);
        }
        taps[site][tap] = inside || periodic ? source : -1;
      }
    }
    return taps;
  }
}
