package org.latdiff.theory.internal.sites;

import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;

/** Steps from a site to another, as a whole number for each axis. */
public final class Offsets {
  private Offsets() {}

  /** The shortest offset that reaches the same site. Entries that are missing count as 0. */
  public static List<Integer> reduced(Lattice lattice, List<Integer> offset) {
    return IntStream.range(0, lattice.dimension())
        .mapToObj(
            axis -> {
              int extent = lattice.extent(axis);
              int step = Math.floorMod(axis < offset.size() ? offset.get(axis) : 0, extent);
              return 2 * step > extent ? step - extent : step;
            })
        .toList();
  }

  /** The shortest offset that leads from the end of one to the end of another. */
  public static List<Integer> between(Lattice lattice, List<Integer> from, List<Integer> to) {
    return reduced(
        lattice,
        IntStream.range(0, to.size()).mapToObj(axis -> to.get(axis) - from.get(axis)).toList());
  }

  /** The site at an offset from another. */
  public static int reached(Lattice lattice, int site, List<Integer> offset) {
    int end = site;
    for (int axis = 0; axis < offset.size(); axis++) {
      end = offset.get(axis) == 0 ? end : lattice.step(end, axis, offset.get(axis));
    }
    return end;
  }
}
