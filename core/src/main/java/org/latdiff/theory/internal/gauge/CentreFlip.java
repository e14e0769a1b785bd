package org.latdiff.theory.internal.gauge;

import org.latdiff.RandomStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.Move;

/**
 * Multiplies the links that cross one face of the lattice by a random element of the centre, for
 * each axis. No plaquette changes, and the Polyakov loops turn.
 */
public record CentreFlip(GaugeLinks space) implements Move {
  @Override
  public String name() {
    return "centre-flip";
  }

  @Override
  public void apply(double[] field, RandomStream random) {
    GaugeGroup group = space.group();
    Lattice lattice = space.lattice();
    double[] links = space.matrices(field);
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      double turns = group.centre(random);
      double re = StrictMath.cos(2 * Math.PI * turns);
      double im = StrictMath.sin(2 * Math.PI * turns);
      for (int site = 0; site < lattice.volume(); site++) {
        if (lattice.coordinate(site, axis) == 0) {
          group.rotate(re, im, links, space.at(axis, site));
        }
      }
    }
    space.setMatrices(links, field);
  }
}
