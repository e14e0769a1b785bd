package org.latdiff.variates.internal.links;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.Arrays;
import java.util.List;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.util.internal.Angles;

/**
 * The matrices of a batch and the forces on them, laid out in lanes as a sweep asks for them. It
 * keeps only the latest, so its memory does not grow with the lattice.
 */
final class LaneWindow {
  /** A prime, so that the neighbours of a site seldom claim the same place. */
  private static final int CAPACITY = 8191;

  /** The rows of one matrix, which those of its force follow. */
  final int rows;

  final Sweep.Store store;

  private final TraceAlgebra algebra;
  private final int coordinates;
  private final int[] held;
  private double[][] matrices = {};
  private double[][] forces = {};

  LaneWindow(TraceAlgebra algebra) {
    this.algebra = algebra;
    this.coordinates = Embedding.coordinates(algebra.group());
    this.rows = coordinates + algebra.group().dimension();
    this.held = new int[Math.min(CAPACITY, algebra.lattice().volume() * algebra.perSite())];
    this.store = new Sweep.Store(held.length * rows, false);
  }

  /** Turns to another batch. Angles count as their phases, on sites as on links. */
  void show(List<double[]> fields, List<double[]> theirForces) {
    matrices =
        fields.stream()
            .map(field -> algebra.group() == GaugeGroup.U1 ? Angles.phases(field) : field)
            .toArray(double[][]::new);
    forces = theirForces.toArray(double[][]::new);
    Arrays.fill(held, -1);
  }

  /** The first row of a matrix in the store, which is good until the next call. */
  int place(int site, int axis) {
    int matrix = site * algebra.perSite() + axis;
    int slot = matrix % CAPACITY;
    if (held[slot] != matrix) {
      held[slot] = matrix;
      int stored = axis * algebra.lattice().volume() + site;
      int components = rows - coordinates;
      pack(matrices, stored * algebra.group().size(), coordinates, slot * rows);
      pack(forces, stored * components, components, slot * rows + coordinates);
    }
    return slot * rows;
  }

  private void pack(double[][] samples, int from, int count, int row) {
    Rows values = store.values();
    for (int lane = 0; lane < samples.length; lane++) {
      double[] sample = samples[lane];
      for (int k = 0; k < count; k++) {
        values.set((row + k) * LANES + lane, (float) sample[from + k]);
      }
    }
  }
}
