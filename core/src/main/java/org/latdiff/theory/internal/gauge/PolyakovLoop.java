package org.latdiff.theory.internal.gauge;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Ring;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Sums;

/** What follows from P(x) = tr Π U_t / N, the loop round time at each of the V_s sites of space. */
enum PolyakovLoop implements Joint {
  /**
   * Re P, |P| and V_s |P|² of its mean P; and from {@link #PAIRS} on, the means of Re P(x) P(x +
   * r)* over x and over the axes of space that are as long as the first.
   */
  MEAN;

  static final int PAIRS = 3;

  @Override
  public double[] of(Theory theory, double[] field) {
    Lattice lattice = theory.lattice();
    double[][] loops = loops((GaugeLinks) Spaces.of(theory), field);
    double re = Sums.mean(loops[0]);
    double im = Sums.mean(loops[1]);
    double square = re * re + im * im;
    double[] pairs =
        Ring.suits(lattice.extent(0))
            ? pairs(Lattice.of(Arrays.copyOf(lattice.extents(), lattice.dimension() - 1)), loops)
            : new double[0];
    // A phase has modulus 1, and its rounding must not pass for a fluctuation.
    if (pairs.length > 0 && theory.geometry().isCircle()) {
      pairs[0] = 1;
    }
    return DoubleStream.concat(
            DoubleStream.of(re, Math.sqrt(square), sitesOfSpace(lattice) * square),
            Arrays.stream(pairs))
        .toArray();
  }

  /** The real parts, and the imaginary ones. */
  private static double[][] loops(GaugeLinks space, double[] field) {
    GaugeGroup group = space.group();
    int time = space.lattice().dimension() - 1;
    int period = space.lattice().extent(time);
    double[] links = space.matrices(field);
    double[] next = new double[group.size()];
    double[][] loops = new double[2][sitesOfSpace(space.lattice())];
    for (int x = 0; x < loops[0].length; x++) {
      double[] line = group.identity();
      for (int t = 0; t < period; t++) {
        group.multiply(line, 0, false, links, space.at(time, x * period + t), false, next, 0);
        System.arraycopy(next, 0, line, 0, line.length);
      }
      for (int i = 0; i < group.colours(); i++) {
        loops[0][x] += line[group.entry(i, i)] / group.colours();
        loops[1][x] += line[group.entry(i, i) + 1] / group.colours();
      }
    }
    return loops;
  }

  private static double[] pairs(Lattice space, double[][] loops) {
    double[] line = new double[space.extent(0)];
    double[] sums = new double[line.length / 2 + 1];
    int[] axes =
        IntStream.range(0, space.dimension())
            .filter(axis -> space.extent(axis) == line.length)
            .toArray();
    for (int axis : axes) {
      for (int start :
          IntStream.range(0, space.volume())
              .filter(x -> space.coordinate(x, axis) == 0)
              .toArray()) {
        for (double[] part : loops) {
          Arrays.setAll(line, r -> part[space.step(start, axis, r)]);
          Ring.addProducts(1.0 / axes.length / space.volume(), line, sums);
        }
      }
    }
    return sums;
  }

  static int sitesOfSpace(Lattice lattice) {
    return lattice.volume() / lattice.extent(lattice.dimension() - 1);
  }
}
