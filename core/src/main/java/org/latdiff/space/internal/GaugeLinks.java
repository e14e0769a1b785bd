package org.latdiff.space.internal;

/** Fields with an element of a gauge group on each link, in whatever way they hold it. */
public interface GaugeLinks extends FieldSpace {
  /** The group. */
  GaugeGroup group();

  /** The matrix of each link, direction by direction. It may be the field itself. */
  double[] matrices(double[] field);

  /** Writes the field that has these matrices. */
  void setMatrices(double[] matrices, double[] field);

  /** The number of links. */
  default int links() {
    return lattice().dimension() * lattice().volume();
  }

  /** Where the matrix of a link begins. */
  default int at(int axis, int site) {
    return (axis * lattice().volume() + site) * group().size();
  }

  @Override
  default boolean isOnLinks() {
    return true;
  }
}
