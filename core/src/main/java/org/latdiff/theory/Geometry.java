package org.latdiff.theory;

import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.StandardSpace;

/** Where a field's numbers sit on the lattice, and what values they take. */
public enum Geometry {
  /** A real number at each site, with shape (L0, L1, …). */
  REAL_SITES,

  /** An angle at each site, with shape (L0, L1, …). Densities refer to Π dθ over [−π, π). */
  ANGLE_SITES,
  /** An angle on each link, with shape (d, L0, L1, …). Densities refer to Π dθ over [−π, π). */
  ANGLE_LINKS,
  /** A matrix of SU(2) on each link, laid out as for {@link #SU3_LINKS}. */
  SU2_LINKS,
  /**
   * A matrix of SU(3) on each link, with the complex shape (d, L0, L1, …, 3, 3). A field has each
   * real part followed by its imaginary part. A force has, for each link, the slopes of −S along U
   * → exp(x_a T_a) U, where tr T_a T_b = −δ_ab / 2. The generators are (e_ij − e_ji) / 2 and i
   * (e_ij + e_ji) / 2 for each i &lt; j, and then i λ₃ / 2 and i λ₈ / 2. Densities refer to Haar's
   * measure, normalised to 1.
   */
  SU3_LINKS,

  /** A real vector at each site, with shape (L0, L1, …, {@link Theory#components}). */
  VECTOR_SITES,

  /**
   * A unit vector at each site, laid out as for {@link #VECTOR_SITES}. So is a force, whose vectors
   * are at right angles to the field's. Densities refer to the measure 1 on each sphere.
   */
  UNIT_VECTOR_SITES;

  /** The shape of one field as a numpy array in C order, but for any last axis of components. */
  public int[] shape(Lattice lattice) {
    return hasComponents() ? lattice.extents() : StandardSpace.of(name(), lattice, 1).shape();
  }

  /** Whether its values are vectors. */
  public boolean hasComponents() {
    return this == VECTOR_SITES || this == UNIT_VECTOR_SITES;
  }

  /** Whether values that differ by 2π are the same. */
  public boolean isCircle() {
    return this == ANGLE_SITES || this == ANGLE_LINKS;
  }
}
