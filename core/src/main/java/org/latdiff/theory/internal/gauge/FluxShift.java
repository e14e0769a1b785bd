package org.latdiff.theory.internal.gauge;

import java.util.Arrays;
import org.latdiff.RandomStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Curl;
import org.latdiff.theory.Move;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Sums;

/**
 * Proposes, for each plane in turn, to add whole units of magnetic flux, spread evenly over its
 * plaquettes. A local update changes a flux only by taking a monopole round the lattice.
 *
 * @param beta that of Wilson's action for link angles, with no other term
 */
public record FluxShift(Lattice lattice, double beta) implements Move {
  /** Links whose plaquettes in one plane are 2π over its area, and in the others 0, modulo 2π. */
  public static double[] unitFlux(Lattice lattice, int mu, int nu) {
    int volume = lattice.volume();
    double[] links = new double[lattice.dimension() * volume];
    for (int x = 0; x < volume; x++) {
      int row = lattice.coordinate(x, mu);
      links[nu * volume + x] = 2 * Math.PI * row / area(lattice, mu, nu);
      if (row == lattice.extent(mu) - 1) {
        links[mu * volume + x] = -2 * Math.PI * lattice.coordinate(x, nu) / lattice.extent(nu);
      }
    }
    return links;
  }

  /** About twice the width of the distribution of a flux, whose variance is near A² / 4π²βV. */
  static int largestShift(Lattice lattice, double beta, int mu, int nu) {
    double slices = (double) lattice.volume() / area(lattice, mu, nu);
    double width = Math.sqrt(area(lattice, mu, nu) / slices / (1 + beta)) / (2 * Math.PI);
    return (int) Math.max(1, Math.round(2 * width));
  }

  private static int area(Lattice lattice, int mu, int nu) {
    return lattice.extent(mu) * lattice.extent(nu);
  }

  @Override
  public String name() {
    return "flux-shift";
  }

  @Override
  public void apply(double[] links, RandomStream random) {
    for (int mu = 0; mu < lattice.dimension(); mu++) {
      for (int nu = mu + 1; nu < lattice.dimension(); nu++) {
        int units = random.sign() * (1 + random.below(largestShift(lattice, beta, mu, nu)));
        if (random.accepts(fall(links, mu, nu, units))) {
          Sums.addScaled(units, unitFlux(lattice, mu, nu), links);
        }
      }
    }
  }

  /** By how much so many more units of flux in one plane would lower the action. */
  public double fall(double[] links, int mu, int nu, int units) {
    double[] before = Curl.of(lattice, links, mu, nu);
    double[] after = new double[before.length];
    double each = 2 * Math.PI * units / area(lattice, mu, nu);
    Arrays.setAll(after, x -> before[x] + each);
    return beta * (Angles.sumOfCosines(after) - Angles.sumOfCosines(before));
  }
}
