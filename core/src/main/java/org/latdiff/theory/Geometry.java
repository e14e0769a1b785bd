package org.latdiff.theory;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;

/** Where a field's numbers sit on the lattice, and what values they take. */
public enum Geometry {
  /** A real number at each site, with shape (L0, L1, …). */
  REAL_SITES,

  /** An angle at each site, with shape (L0, L1, …). Densities refer to Π dθ over [−π, π). */
  ANGLE_SITES,
  /** An angle on each link, with shape (d, L0, L1, …). Densities refer to Π dθ over [−π, π). */
  ANGLE_LINKS;

  /** The shape of one field as a numpy array in C order. */
  public int[] shape(Lattice lattice) {
    IntStream extents = Arrays.stream(lattice.extents());
    return switch (this) {
      case REAL_SITES, ANGLE_SITES -> extents.toArray();
      case ANGLE_LINKS -> IntStream.concat(IntStream.of(lattice.dimension()), extents).toArray();
    };
  }

  /** Whether values that differ by 2π are the same. */
  public boolean isCircle() {
    return this != REAL_SITES;
  }
}
