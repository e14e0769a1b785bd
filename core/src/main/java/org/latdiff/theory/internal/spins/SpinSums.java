package org.latdiff.theory.internal.spins;

import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Ring;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.TimeSlices;
import org.latdiff.util.internal.Sums;

/** What the standard observables read off a field of {@link Spins}, whose mean is m. */
public enum SpinSums implements Joint {
  /** Those that the constants below name, and then each component of m. */
  TOTALS {
    @Override
    double[] of(Spins spins) {
      Lattice lattice = spins.lattice();
      double[][] slices = spins.slices();
      double[] row = new double[FIRST_MEAN + slices.length];
      double square = 0;
      for (int a = 0; a < slices.length; a++) {
        row[FIRST_MEAN + a] = Sums.mean(slices[a]);
        square += row[FIRST_MEAN + a] * row[FIRST_MEAN + a];
        row[5] += TimeSlices.lowestMode(slices[a]);
      }
      row[0] = spins.sumOverLinks() / lattice.volume() / Math.max(1, lattice.dimension());
      row[1] = Sums.dot(spins.values(), spins.values()) / lattice.volume();
      row[2] = Math.sqrt(square);
      row[3] = square;
      row[4] = square * square;
      return row;
    }
  },

  /** The means of s(t₀)·s(t₀ + t) over t₀, for t up to T/2. */
  PRODUCTS {
    @Override
    double[] of(Spins spins) {
      double[] products = new double[TimeSlices.period(spins.lattice()) / 2 + 1];
      for (double[] s : spins.slices()) {
        Ring.addProducts(1.0 / s.length, s, products);
      }
      return products;
    }
  };

  /** The mean of n·n′ over the links. */
  public static final Measurement LINK = TOTALS.component(0);

  /** The mean of n·n over the sites. */
  public static final Measurement SQUARE = TOTALS.component(1);

  /** |m|. */
  public static final Measurement ABS_M = TOTALS.component(2);

  /** m·m. */
  public static final Measurement M2 = TOTALS.component(3);

  /** (m·m)². */
  public static final Measurement M4 = TOTALS.component(4);

  /** The power of the lowest mode that moves in time. */
  public static final Measurement LOWEST_MODE = TOTALS.component(5);

  private static final int FIRST_MEAN = 6;

  /** One component of m. */
  public static Measurement mean(int component) {
    return TOTALS.component(FIRST_MEAN + component);
  }

  abstract double[] of(Spins spins);

  @Override
  public double[] of(Theory theory, double[] field) {
    return of(Spins.of(Spaces.of(theory), field));
  }
}
