package org.latdiff.theory.internal.gauge;

import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Spaces;

/**
 * The square and nearly square Wilson loops that {@link WilsonLoops} leaves out, up to some side.
 *
 * <p>In one plane, let G(x) be the path from a corner to x that goes down last, times the way back
 * that goes across first. A rectangle is then the trace of four G, at its corners, whatever its
 * size.
 */
public record LargeLoops(int largest) implements Joint {
  /** The sides up to this are among a theory's own observables. */
  public static final int SMALL = WilsonLoops.LONGEST;

  /**
   * The loop with a sites along the earlier axis and b along the later, which differ by at most 1.
   */
  public Measurement loop(int a, int b) {
    return component(place(a, b));
  }

  private static int place(int a, int b) {
    return 3 * (a - SMALL) + b - a + 1;
  }

  @Override
  public double[] of(Theory theory, double[] field) {
    GaugeLinks space = (GaugeLinks) Spaces.of(theory);
    double[] links = space.matrices(field);
    return WilsonLoops.overPlanes(
        space,
        place(largest + 1, largest),
        (corner, mu, nu, sums) -> addLoops(space, paths(space, links, corner, mu, nu), sums));
  }

  /** G on a plane that is continued periodically, so that no loop has to wrap. */
  private double[][] paths(GaugeLinks space, double[] links, int corner, int mu, int nu) {
    Lattice lattice = space.lattice();
    GaugeGroup group = space.group();
    int size = group.size();
    int columns = lattice.extent(nu) + largest + 1;
    double[][] paths = new double[lattice.extent(mu) + largest][columns * size];
    double[] down = new double[columns * size];
    double[] below = new double[columns * size];
    double[] across = new double[(columns + 1) * size];
    IntStream.range(0, columns)
        .forEach(j -> System.arraycopy(group.identity(), 0, below, j * size, size));
    System.arraycopy(group.identity(), 0, across, 0, size);
    for (int i = 0; i < paths.length; i++) {
      System.arraycopy(below, 0, down, 0, down.length);
      int site = lattice.step(corner, mu, i % lattice.extent(mu));
      for (int at = 0; at < down.length; at += size) {
        group.multiply(down, at, false, across, at, true, paths[i], at);
        group.multiply(down, at, false, links, space.at(mu, site), false, below, at);
        group.multiply(across, at, false, links, space.at(nu, site), false, across, at + size);
        site = lattice.forward(site, nu);
      }
    }
    return paths;
  }

  private void addLoops(GaugeLinks space, double[][] paths, double[] sums) {
    GaugeGroup group = space.group();
    int size = group.size();
    double[] sides = new double[paths[0].length];
    int end = sides.length - (largest + 1) * size;
    for (int a = SMALL; a <= largest; a++) {
      for (int i = 0; i < paths.length - largest; i++) {
        for (int at = 0; at < end + (a + 1) * size; at += size) {
          group.multiply(paths[i], at, true, paths[i + a], at, false, sides, at);
        }
        for (int b = a - 1; b <= a + 1; b++) {
          double sum = 0;
          for (int at = 0; at < end; at += size) {
            sum += group.overlap(sides, at, sides, at + b * size);
          }
          sums[place(a, b)] += sum;
        }
      }
    }
  }
}
