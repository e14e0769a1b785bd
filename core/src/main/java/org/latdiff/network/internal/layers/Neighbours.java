package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;

/** Sums over the nearest neighbours of each site, in an array of equally long blocks. */
public final class Neighbours {
  private final int count;
  private final int[] starts;

  /** For blocks of {@code stride} floats. */
  public Neighbours(Lattice lattice, int stride) {
    this.count = 2 * lattice.dimension();
    this.starts = new int[lattice.volume() * count];
    for (int site = 0; site < lattice.volume(); site++) {
      int[] around = of(lattice, site);
      for (int way = 0; way < count; way++) {
        starts[site * count + way] = around[way] * stride;
      }
    }
  }

  /** The 2d neighbours of a site. On a short axis some coincide. */
  public static int[] of(Lattice lattice, int site) {
    int[] around = new int[2 * lattice.dimension()];
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      around[2 * axis] = lattice.forward(site, axis);
      around[2 * axis + 1] = lattice.backward(site, axis);
    }
    return around;
  }

  /** Scales a sum of {@code count} independent values back to their own size. */
  public static float norm(int count) {
    return (float) (1 / Math.sqrt(Math.max(1, count)));
  }

  /** The normalised sum round one site. */
  public void sum(int site, Rows in, Rows out, int outAt, int length) {
    KERNEL.gather(in, starts, site * count, count, norm(count), out, outAt, length);
  }
}
