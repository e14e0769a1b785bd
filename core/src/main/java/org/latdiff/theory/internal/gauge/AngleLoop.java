package org.latdiff.theory.internal.gauge;

import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Curl;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Angles;

/** The cosine of the phase round a rectangle of link angles, averaged over sites and planes. */
public record AngleLoop(int a, int b) implements Measurement {
  /** That phase is the sum of the plaquettes inside. */
  @Override
  public double of(Theory theory, double[] links) {
    Lattice lattice = theory.lattice();
    int dimension = lattice.dimension();
    double sum = 0;
    for (int mu = 0; mu < dimension; mu++) {
      for (int nu = mu + 1; nu < dimension; nu++) {
        double[] strips = runningSums(lattice, Curl.of(lattice, links, mu, nu), mu, a);
        sum += Angles.sumOfCosines(runningSums(lattice, strips, nu, b)) / lattice.volume();
      }
    }
    return 2 * sum / (dimension * (dimension - 1));
  }

  private static double[] runningSums(Lattice lattice, double[] values, int axis, int length) {
    if (length == 1) {
      return values;
    }
    double[] sums = new double[values.length];
    for (int x = 0; x < values.length; x++) {
      int site = x;
      for (int n = 0; n < length; n++) {
        sums[x] += values[site];
        site = lattice.forward(site, axis);
      }
    }
    return sums;
  }
}
