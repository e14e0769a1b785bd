package org.latdiff.theory.internal.gauge;

import java.util.Arrays;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Sums;

/**
 * Re tr W / N of every rectangle with sides up to 4, averaged over sites and planes. It works on
 * one slice of the lattice at a time, so it needs little memory beside the field.
 */
enum WilsonLoops implements Joint {
  ALL;

  static final int LONGEST = 4;

  /** Adds up some loops on the plane through a site, along two axes. */
  @FunctionalInterface
  interface PlaneSum {
    void add(int corner, int mu, int nu, double[] sums);
  }

  /** The loop with a sites along the earlier axis of its plane, and b along the later. */
  static Measurement loop(int a, int b) {
    return ALL.component((a - 1) * LONGEST + b - 1);
  }

  /** The longest side that does not close round any axis. */
  static int longestSide(Lattice lattice) {
    return Math.min(LONGEST, Arrays.stream(lattice.extents()).min().orElseThrow() - 1);
  }

  @Override
  public double[] of(Theory theory, double[] field) {
    GaugeLinks space = (GaugeLinks) Spaces.of(theory);
    double[] links = space.matrices(field);
    return overPlanes(
        space,
        LONGEST * LONGEST,
        (corner, mu, nu, sums) -> new Slice(space, links, corner, mu, nu).addLoops(sums));
  }

  /** The means of so many loops over all sites and planes. */
  static double[] overPlanes(GaugeLinks space, int count, PlaneSum plane) {
    Lattice lattice = space.lattice();
    double[] sums = new double[count];
    for (int mu = 0; mu < lattice.dimension(); mu++) {
      for (int nu = mu + 1; nu < lattice.dimension(); nu++) {
        for (int corner = 0; corner < lattice.volume(); corner++) {
          if (lattice.coordinate(corner, mu) == 0 && lattice.coordinate(corner, nu) == 0) {
            plane.add(corner, mu, nu, sums);
          }
        }
      }
    }
    Sums.scale(1.0 / new WilsonAction(space, 0).plaquettes(), sums, sums);
    return sums;
  }

  /** The straight lines of each length, from each site of one plane. */
  private static final class Slice {
    private final GaugeGroup group;
    private final int rows;
    private final int columns;
    private final double[][] down;
    private final double[][] across;

    Slice(GaugeLinks space, double[] links, int corner, int mu, int nu) {
      Lattice lattice = space.lattice();
      this.group = space.group();
      this.rows = lattice.extent(mu);
      this.columns = lattice.extent(nu);
      this.down = new double[longestSide(lattice)][rows * columns * group.size()];
      this.across = new double[down.length][down[0].length];
      for (int i = 0; i < rows; i++) {
        int site = lattice.step(corner, mu, i);
        for (int j = 0; j < columns; j++) {
          System.arraycopy(links, space.at(mu, site), down[0], at(i, j), group.size());
          System.arraycopy(links, space.at(nu, site), across[0], at(i, j), group.size());
          site = lattice.forward(site, nu);
        }
      }
      for (int n = 1; n < down.length; n++) {
        for (int i = 0; i < rows; i++) {
          for (int j = 0; j < columns; j++) {
            int x = at(i, j);
            group.multiply(down[n - 1], x, false, down[0], at(i + n, j), false, down[n], x);
            group.multiply(across[n - 1], x, false, across[0], at(i, j + n), false, across[n], x);
          }
        }
      }
    }

    private int at(int i, int j) {
      return ((i < rows ? i : i - rows) * columns + (j < columns ? j : j - columns)) * group.size();
    }

    void addLoops(double[] sums) {
      double[] oneWay = new double[group.size()];
      double[] otherWay = new double[group.size()];
      for (int a = 0; a < down.length; a++) {
        for (int b = 0; b < down.length; b++) {
          double sum = 0;
          for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
              int x = at(i, j);
              group.multiply(down[a], x, false, across[b], at(i + a + 1, j), false, oneWay, 0);
              group.multiply(across[b], x, false, down[a], at(i, j + b + 1), false, otherWay, 0);
              sum += group.overlap(oneWay, 0, otherWay, 0);
            }
          }
          sums[a * LONGEST + b] += sum;
        }
      }
    }
  }
}
