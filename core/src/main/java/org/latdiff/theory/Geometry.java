package org.latdiff.theory;

import org.latdiff.lattice.Lattice;
import org.latdiff.theory.internal.Spaces;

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
    return Spaces.of(this, lattice).shape();
  }

  /** Whether values that differ by 2π are the same. */
  public boolean isCircle() {
    return this == ANGLE_SITES || this == ANGLE_LINKS;
  }
}
