package org.latdiff.theory.internal.symmetry;

import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.RandomStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Angles;

/** How often a field of angles, or of unit vectors in a plane, winds round each axis. */
record Windings(Lattice lattice, boolean ofVectors) {
  /** Nothing for any other field. */
  static Optional<Windings> of(Theory theory) {
    FieldSpace space = Spaces.of(theory);
    boolean ofVectors = space.isCompact() && space.size() == 2 * theory.lattice().volume();
    return theory.lattice().dimension() > 0
            && (ofVectors || theory.geometry() == Geometry.ANGLE_SITES)
        ? Optional.of(new Windings(theory.lattice(), ofVectors))
        : Optional.empty();
  }

  /** The field with one turn more or less, spread evenly along a random axis. */
  double[] twisted(double[] field, RandomStream random) {
    int axis = random.below(lattice.dimension());
    double step = random.sign() * 2 * Math.PI / lattice.extent(axis);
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
    double[] angles =
        ofVectors
            ? IntStream.range(0, lattice.volume())
                .mapToDouble(site -> StrictMath.atan2(field[2 * site + 1], field[2 * site]))
                .toArray()
            : field;
    long turns = 0;
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      double sum = 0;
      for (int site = 0; site < angles.length; site++) {
        sum += Math.IEEEremainder(angles[lattice.forward(site, axis)] - angles[site], 2 * Math.PI);
      }
      turns += Math.round(Math.abs(sum) * lattice.extent(axis) / angles.length / (2 * Math.PI));
    }
    return turns;
  }
}
