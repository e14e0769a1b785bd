package org.latdiff.theory.internal.symmetry;

import java.util.stream.DoubleStream;
import org.latdiff.RandomStream;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.util.internal.Sums;

/**
 * A map of the values at sites that is its own inverse. Each value has a height above the mirror,
 * which the map negates.
 */
interface Mirror {
  double height(double[] field, int site);

  /** In place. */
  void reflect(double[] field, int site);

  /** φ → 2 centre − φ. */
  record OfNumbers(double centre) implements Mirror {
    @Override
    public double height(double[] field, int site) {
      return field[site] - centre;
    }

    @Override
    public void reflect(double[] field, int site) {
      field[site] = 2 * centre - field[site];
    }
  }

  /** θ → 2 axis − θ. */
  record OfAngles(double axis) implements Mirror {
    @Override
    public double height(double[] field, int site) {
      return StrictMath.sin(field[site] - axis);
    }

    @Override
    public void reflect(double[] field, int site) {
      field[site] = Math.IEEEremainder(2 * axis - field[site], 2 * Math.PI);
    }
  }

  /** The reflection in the plane with this unit normal. */
  @SuppressWarnings("ArrayRecordComponent")
  record OfVectors(VectorSites space, double[] normal) implements Mirror {
    static OfVectors random(VectorSites space, RandomStream random) {
      double[] normal = DoubleStream.generate(random::gaussian).limit(space.components()).toArray();
      Sums.scale(1 / Math.sqrt(Sums.dot(normal, normal)), normal, normal);
      return new OfVectors(space, normal);
    }

    @Override
    public double height(double[] field, int site) {
      return space.dot(normal, 0, field, site * normal.length);
    }

    @Override
    public void reflect(double[] field, int site) {
      space.addScaled(-2 * height(field, site), normal, 0, field, site * normal.length);
    }
  }
}
