package org.latdiff.space.internal;

import org.latdiff.lattice.Lattice;

/** The spaces that a public geometry can name, under the same names. */
public enum StandardSpace {
  REAL_SITES,
  ANGLE_SITES,
  ANGLE_LINKS,
  SU2_LINKS,
  SU3_LINKS,
  VECTOR_SITES,
  UNIT_VECTOR_SITES;

  /** The fields of the geometry of this name, on a lattice. Only vectors have components. */
  public static FieldSpace of(String geometry, Lattice lattice, int components) {
    return switch (valueOf(geometry)) {
      case REAL_SITES -> new RealSites(lattice);
      case ANGLE_SITES -> new Torus.Sites(lattice);
      case ANGLE_LINKS -> new Torus.Links(lattice);
      case SU2_LINKS -> new UnitaryLinks(GaugeGroup.SU2, lattice);
      case SU3_LINKS -> new UnitaryLinks(GaugeGroup.SU3, lattice);
      case VECTOR_SITES -> new VectorSites.Free(lattice, components);
      case UNIT_VECTOR_SITES -> new VectorSites.Unit(lattice, components);
    };
  }
}
