package org.latdiff.theory.internal.symmetry;

import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.RandomStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Angles;

/** How often a field of angles, or of unit vectors in a plane, winds round each axis. */
record Windings(Lattice lattice, boolean ofVectors) {
  /** Nothing for any other field. */
  static Optional<Windings> of(Theory theory) {
    FieldSpace space = Spaces.of(theory);
    boolean ofVectors = space instanceof VectorSites.Unit && theory.components() == 2;
    return theory.lattice().dimension() > 0
            && (ofVectors || theory.geometry() == Geometry.ANGLE_SITES)
        ? Optional.of(new Windings(theory.lattice(), ofVectors))
        : Optional.empty();
  }

  /** The field with one turn more or less, spread evenly along a random axis. */
  double[] twisted(double[] field, RandomStream random) {
    return twisted(field, random.below(lattice.dimension()), random.sign());
  }

  /** The same along some axis, and in one sense. */
  double[] twisted(double[] field, int axis, int sense) {
    double step = sense * 2 * Math.PI / lattice.extent(axis);
    double[] turns = IntStream.range(0, lattice.extent(axis)).mapToDouble(x -> x * step).toArray();
    double[] phases = Angles.phases(turns);
    double[] image = new double[field.length];
    for (int site = 0; site < lattice.volume(); site++) {
      int x = lattice.coordinate(site, axis);
      if (ofVectors) {
        image[2 * site] = phases[2 * x] * field[2 * site] - phases[2 * x + 1] * field[2 * site + 1];
        image[2 * site + 1] =
            phases[2 * x + 1] * field[2 * site] + phases[2 * x] * field[2 * site + 1];
      } else {
        image[site] = field[site] + turns[x];
      }
    }
    return image;
  }

  /** The turns of a typical line, whichever their sense, summed over the axes. */
  long turns(double[] field) {
    long turns = 0;
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      int sum = 0;
      for (int site = 0; site < lattice.volume(); site++) {
        sum += crossings(field, site, lattice.forward(site, axis));
      }
      turns += Math.round((double) Math.abs(sum) * lattice.extent(axis) / lattice.volume());
    }
    return turns;
  }

  /** How often the short way from one site's direction to another's passes the angle π. */
  private int crossings(double[] field, int from, int to) {
    if (!ofVectors) {
      return (int) Math.rint((field[from] - field[to]) / (2 * Math.PI));
    }
    boolean above = field[2 * from + 1] >= 0;
    double sine = field[2 * from] * field[2 * to + 1] - field[2 * from + 1] * field[2 * to];
    boolean passes = above != (field[2 * to + 1] >= 0) && above == (sine > 0);
    return passes ? above ? 1 : -1 : 0;
  }
}
