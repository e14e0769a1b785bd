package org.latdiff.theory.internal.gauge;

import java.util.Arrays;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;

/** S = −β Σ Re tr P / N, with P = U_μ(x) U_ν(x + μ̂) U_μ(x + ν̂)† U_ν(x)†. */
public record WilsonAction(GaugeLinks space, double beta) {
  /** Refuses a lattice or a coupling that a gauge theory of this name cannot have. */
  public static void check(String name, Lattice lattice, double beta) {
    if (lattice.dimension() < 2
        || lattice.dimension() > 4
        || Arrays.stream(lattice.extents()).anyMatch(extent -> extent < 2)) {
      throw new BadInputException(
          name
              + " needs two to four extents of 2 or more, and the lattice is "
              + lattice
              + "; give one like 8x8");
    }
    if (Require.finite("beta", beta) < 0 || beta > 1e4) {
      throw new BadInputException("beta is " + beta + "; give 0 to 10000");
    }
  }

  /** The number of plaquettes. */
  public int plaquettes() {
    return space.links() * (space.lattice().dimension() - 1) / 2;
  }

  /** S. */
  public double of(double[] field) {
    return -beta * plaquettes() * meanPlaquette(space, field);
  }

  /** The mean of Re tr P / N. */
  public static double meanPlaquette(GaugeLinks space, double[] field) {
    double[] links = space.matrices(field);
    int dimension = space.lattice().dimension();
    double sum = 0;
    for (int mu = 0; mu < dimension; mu++) {
      for (int nu = mu + 1; nu < dimension; nu++) {
        sum += Sums.mean(plane(space, links, mu, nu));
      }
    }
    return 2 * sum / (dimension * (dimension - 1));
  }

  /** Re tr P / N at each site, in one plane. */
  public static double[] plane(GaugeLinks space, double[] links, int mu, int nu) {
    GaugeLinks.Matrices matrices = (from, to, at, n) -> System.arraycopy(links, from, to, at, n);
    double[] scratch = new double[6 * space.group().size()];
    double[] traces = new double[space.lattice().volume()];
    Arrays.setAll(traces, x -> space.plaquette(matrices, mu, nu, x, scratch));
    return traces;
  }

  /** Writes the slopes of −S along each generator of each link. */
  public void force(double[] field, double[] out) {
    GaugeGroup group = space.group();
    double[] links = space.matrices(field);
    double[] loops = new double[4 * group.size()];
    int volume = space.lattice().volume();
    for (int link = 0; link < space.links(); link++) {
      loopsThrough(links, link / volume, link % volume, loops);
      group.slopes(beta / group.colours(), loops, 0, out, link * group.dimension());
    }
  }

  /** Writes the sum of the plaquettes that begin with one link into the first of four matrices. */
  public void loopsThrough(double[] links, int mu, int x, double[] work) {
    GaugeGroup group = space.group();
    Lattice lattice = space.lattice();
    int size = group.size();
    int staples = 3 * size;
    int end = lattice.forward(x, mu);
    Arrays.fill(work, staples, staples + size, 0);
    for (int nu = 0; nu < lattice.dimension(); nu++) {
      if (nu == mu) {
        continue;
      }
      int top = space.at(mu, lattice.forward(x, nu));
      group.multiply(links, space.at(nu, end), false, links, top, true, work, 0);
      group.multiply(work, 0, false, links, space.at(nu, x), true, work, size);
      int below = lattice.backward(x, nu);
      int side = space.at(nu, lattice.backward(end, nu));
      group.multiply(links, side, true, links, space.at(mu, below), true, work, 0);
      group.multiply(work, 0, false, links, space.at(nu, below), false, work, 2 * size);
      for (int i = 0; i < size; i++) {
        work[staples + i] += work[size + i] + work[2 * size + i];
      }
    }
    group.multiply(links, space.at(mu, x), false, work, staples, false, work, 0);
  }
}
