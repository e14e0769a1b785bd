package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.List;
import java.util.Set;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.internal.symmetry.Neighbourhood;

/** Sums over some neighbours of each site, in an array of equally long blocks. */
public final class Neighbours {
  private final int count;
  private final int[] starts;

  private Neighbours(Lattice lattice, List<List<Integer>> offsets, int sense, int stride) {
    this.count = offsets.size();
    this.starts = new int[lattice.volume() * count];
    for (int site = 0; site < lattice.volume(); site++) {
      for (int way = 0; way < count; way++) {
        int other = site;
        for (int axis = 0; axis < lattice.dimension(); axis++) {
          int steps = sense * offsets.get(way).get(axis);
          other = steps == 0 ? other : lattice.step(other, axis, steps);
        }
        starts[site * count + way] = other * stride;
      }
    }
  }

  /** Those of each shell, for blocks of {@code stride} floats. */
  public static List<Neighbours> of(Lattice lattice, Neighbourhood around, int stride) {
    return around.shells().stream()
        .map(shell -> new Neighbours(lattice, shell, 1, stride))
        .toList();
  }

  /**
   * The same for the opposite offsets, whose sums are the transposes. A shell that is its own
   * opposite keeps its order, and so its rounding.
   */
  public static List<Neighbours> opposite(Lattice lattice, Neighbourhood around, int stride) {
    return around.shells().stream()
        .map(
            shell ->
                new Neighbours(
                    lattice, shell, Set.copyOf(shell).containsAll(negated(shell)) ? 1 : -1, stride))
        .toList();
  }

  private static List<List<Integer>> negated(List<List<Integer>> offsets) {
    return offsets.stream().map(offset -> offset.stream().map(x -> -x).toList()).toList();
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
