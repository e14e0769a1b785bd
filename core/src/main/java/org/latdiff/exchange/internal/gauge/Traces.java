package org.latdiff.exchange.internal.gauge;

import java.util.DoubleSummaryStatistics;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.space.internal.UnitaryLinks;

/** The means of Re tr / N over a field's plaquettes and over its links, which headers state. */
record Traces(double plaquette, double link) {
  /**
   * Of a field that may be too large to copy. The sums are compensated, as the links' terms cancel.
   */
  static Traces of(UnitaryLinks space, GaugeLinks.Matrices matrices) {
    GaugeGroup group = space.group();
    Lattice lattice = space.lattice();
    int size = group.size();
    double[] unit = group.identity();
    double[] m = new double[6 * size];
    DoubleSummaryStatistics plaquettes = new DoubleSummaryStatistics();
    DoubleSummaryStatistics links = new DoubleSummaryStatistics();
    for (int x = 0; x < lattice.volume(); x++) {
      for (int mu = 0; mu < lattice.dimension(); mu++) {
        matrices.copy(space.at(mu, x), m, 0, size);
        links.accept(group.overlap(m, 0, unit, 0));
        for (int nu = mu + 1; nu < lattice.dimension(); nu++) {
          plaquettes.accept(space.plaquette(matrices, mu, nu, x, m));
        }
      }
    }
    return new Traces(plaquettes.getAverage(), links.getAverage());
  }

  static void widen(float[] from, int at, double[] to, int toAt, int count) {
    for (int k = 0; k < count; k++) {
      to[toAt + k] = from[at + k];
    }
  }
}
