package org.latdiff.exchange.internal.gauge;

import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.space.internal.UnitaryLinks;

/** The means of Re tr / N over a field's plaquettes and over its links, which headers state. */
record Traces(double plaquette, double link) {
  /** Of a field as it is stored, which may be too large to copy. */
  static Traces of(UnitaryLinks space, float[] field) {
    GaugeGroup group = space.group();
    Lattice lattice = space.lattice();
    int size = group.size();
    double[] unit = group.identity();
    double[] m = new double[6 * size];
    GaugeLinks.Matrices matrices = (from, to, at, count) -> widen(field, from, to, at, count);
    double plaquettes = 0;
    double links = 0;
    for (int x = 0; x < lattice.volume(); x++) {
      for (int mu = 0; mu < lattice.dimension(); mu++) {
        widen(field, space.at(mu, x), m, 0, size);
        links += group.overlap(m, 0, unit, 0);
        for (int nu = mu + 1; nu < lattice.dimension(); nu++) {
          plaquettes += space.plaquette(matrices, mu, nu, x, m);
        }
      }
    }
    return new Traces(
        2 * plaquettes / space.links() / (lattice.dimension() - 1), links / space.links());
  }

  static void widen(float[] from, int at, double[] to, int toAt, int count) {
    for (int k = 0; k < count; k++) {
      to[toAt + k] = from[at + k];
    }
  }
}
