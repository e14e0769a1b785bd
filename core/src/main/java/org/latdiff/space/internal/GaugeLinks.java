package org.latdiff.space.internal;

import java.util.function.IntUnaryOperator;

/** Fields with an element of a gauge group on each link, in whatever way they hold it. */
public interface GaugeLinks extends FieldSpace {
  /** The matrices of a field, in whatever precision it holds them. */
  interface Matrices {
    /** Copies so many numbers, as {@link System#arraycopy} does. */
    void copy(int from, double[] to, int at, int count);
  }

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

  /** Re tr P / N of one plaquette. The scratch space holds six matrices. */
  default double plaquette(Matrices links, int mu, int nu, int x, double[] m) {
    GaugeGroup group = group();
    int size = group.size();
    links.copy(at(mu, x), m, 0, size);
    links.copy(at(nu, lattice().forward(x, mu)), m, size, size);
    links.copy(at(nu, x), m, 2 * size, size);
    links.copy(at(mu, lattice().forward(x, nu)), m, 3 * size, size);
    group.multiply(m, 0, false, m, size, false, m, 4 * size);
    group.multiply(m, 2 * size, false, m, 3 * size, false, m, 5 * size);
    return group.overlap(m, 4 * size, m, 5 * size);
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
