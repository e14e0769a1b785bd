package org.latdiff.theory.internal.gauge;

import org.latdiff.internal.space.GaugeGroup;
import org.latdiff.internal.space.GaugeLinks;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Spaces;

/** Re P, |P| and V_s |P|², where P is the mean over the V_s sites of space of tr Π U_t / N. */
enum PolyakovLoop implements Joint {
  MEAN;

  @Override
  public double[] of(Theory theory, double[] field) {
    GaugeLinks space = (GaugeLinks) Spaces.of(theory);
    GaugeGroup group = space.group();
    int time = space.lattice().dimension() - 1;
    int period = space.lattice().extent(time);
    int sites = sitesOfSpace(space.lattice());
    double[] links = space.matrices(field);
    double[] next = new double[group.size()];
    double re = 0;
    double im = 0;
    for (int x = 0; x < sites; x++) {
      double[] line = group.identity();
      for (int t = 0; t < period; t++) {
        group.multiply(line, 0, false, links, space.at(time, x * period + t), false, next, 0);
        System.arraycopy(next, 0, line, 0, line.length);
      }
      for (int i = 0; i < group.colours(); i++) {
        re += line[group.entry(i, i)] / group.colours() / sites;
        im += line[group.entry(i, i) + 1] / group.colours() / sites;
      }
    }
    return new double[] {re, Math.sqrt(re * re + im * im), sites * (re * re + im * im)};
  }

  static int sitesOfSpace(Lattice lattice) {
    return lattice.volume() / lattice.extent(lattice.dimension() - 1);
  }
}
