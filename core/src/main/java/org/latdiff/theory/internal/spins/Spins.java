package org.latdiff.theory.internal.spins;

import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.Torus;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.internal.TimeSlices;
import org.latdiff.util.internal.Angles;

/**
 * A field on sites as a vector at each, with an angle θ read as (cos θ, sin θ).
 *
 * @param values laid out as in {@link VectorSites}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Spins(Lattice lattice, int components, double[] values) {
  /** Whether the fields of a space can be read so. */
  public static boolean suits(FieldSpace space) {
    return space instanceof VectorSites || space instanceof Torus.Sites;
  }

  /** The components of each, in such a space. */
  public static int components(FieldSpace space) {
    return space instanceof VectorSites vectors ? vectors.components() : 2;
  }

  /** Those of a field, whose array they may share. */
  public static Spins of(FieldSpace space, double[] field) {
    return new Spins(
        space.lattice(),
        components(space),
        space instanceof VectorSites ? field : Angles.phases(field));
  }

  /** The product of those at two sites. */
  public double dot(int x, int y) {
    double sum = 0;
    for (int a = 0; a < components; a++) {
      sum += values[x * components + a] * values[y * components + a];
    }
    return sum;
  }

  /** Σ n(x)·n(x + μ̂) over all links. */
  public double sumOverLinks() {
    double sum = 0;
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      for (int x = 0; x < lattice.volume(); x++) {
        sum += dot(x, lattice.forward(x, axis));
      }
    }
    return sum;
  }

  /** For each component, its mean s(t) over each slice of the last axis. */
  public double[][] slices() {
    int period = TimeSlices.period(lattice);
    double share = (double) period / lattice.volume();
    double[][] s = new double[components][period];
    for (int line = 0; line < lattice.volume(); line += period) {
      for (int t = 0; t < period; t++) {
        for (int a = 0; a < components; a++) {
          s[a][t] += share * values[(line + t) * components + a];
        }
      }
    }
    return s;
  }
}
