package org.latdiff.space.internal;

import java.util.function.IntUnaryOperator;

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

  /**
   * The number of the link that {@link #moved} puts in place of another. A reversed one starts from
   * its other end, and is written ~link.
   */
  default int source(int link, IntUnaryOperator site, IntUnaryOperator axis) {
    int volume = lattice().volume();
    int x = site.applyAsInt(link % volume);
    int mu = axis.applyAsInt(link / volume);
    return mu >= 0 ? mu * volume + x : ~(~mu * volume + lattice().backward(x, ~mu));
  }

  @Override
  default boolean isOnLinks() {
    return true;
  }
}
