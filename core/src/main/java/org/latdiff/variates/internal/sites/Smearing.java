package org.latdiff.variates.internal.sites;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Sums;
import org.latdiff.variates.internal.HeadShape;

/**
 * Spreads each channel over its own distance, as a propagator would. Along each axis it takes
 * running sums that fade exponentially, at a cost that does not grow with the distance. Two in each
 * direction leave a kernel that is nearly round, where one would leave ridges along the axes.
 */
public final class Smearing {

  /**
   * The sum over the sites that lie on one side along an axis, which fade by this factor at each
   * step.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Pass(int axis, int side, float[] decays, Rows decayRows, Rows closures) {}

  private final Lattice lattice;
  private final int length;
  private final List<Pass> passes = new ArrayList<>();
  private final float[] gains;
  private final Rows gainRows;
  private final Rows carried;

  /** For channels with these distances, which lean forward in time (1), back (−1) or not at all. */
  public Smearing(Lattice lattice, HeadShape shape, double[] distances, IntUnaryOperator leaning) {
    this.lattice = lattice;
    this.length = distances.length * LANES;
    double[] norms = distances.clone();
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      for (int side : new int[] {1, -1, 1, -1}) {
        float[] decays = new float[distances.length];
        double[] closures = new double[distances.length];
        for (int c = 0; c < decays.length; c++) {
          int lean = axis + 1 < lattice.dimension() ? 0 : leaning.applyAsInt(c) * side;
          double stretch = lean == 0 ? 0.6 : lean > 0 ? 0.95 : 0.4;
          decays[c] = (float) StrictMath.exp(-1 / (stretch * distances[c] * shape.stretch(axis)));
          closures[c] = 1 / (1 - StrictMath.pow(decays[c], lattice.extent(axis)));
          norms[c] *= 1 - decays[c];
        }
        passes.add(new Pass(axis, side, decays, rowsOf(decays), rowsOf(Sums.narrowed(closures))));
      }
    }
    this.gains = Sums.narrowed(norms);
    this.gainRows = rowsOf(gains);
    this.carried = new Rows(length);
  }

  private static Rows rowsOf(float[] values) {
    Rows rows = new Rows(values.length * LANES);
    IntStream.range(0, values.length)
        .forEach(c -> rows.fill(c * LANES, (c + 1) * LANES, values[c]));
    return rows;
  }

  /** The weight that a channel gives to the site at a displacement. */
  double kernel(int channel, int displacement) {
    return IntStream.range(0, lattice.dimension())
        .mapToDouble(axis -> along(channel, axis, lattice.coordinate(displacement, axis)))
        .reduce(gain(channel), (a, b) -> a * b);
  }

  /** The factor of that weight that belongs to no axis. */
  double gain(int channel) {
    return gains[channel];
  }

  /** The factor of one axis, at some number of steps along it. */
  double along(int channel, int axis, int steps) {
    double[] line = new double[lattice.extent(axis)];
    line[0] = 1;
    for (Pass pass : passes.stream().filter(each -> each.axis() == axis).toList()) {
      line = spread(line, pass.side(), pass.decays()[channel]);
    }
    return line[Math.floorMod(steps, line.length)];
  }

  /** A kernel along one axis, after one more pass. */
  private static double[] spread(double[] line, int side, double decay) {
    double[] spread = new double[line.length];
    double weight = 1 / (1 - StrictMath.pow(decay, line.length));
    for (int step = 0; step < line.length; step++) {
      for (int at = 0; at < line.length; at++) {
        spread[Math.floorMod(at + side * step, line.length)] += weight * line[at];
      }
      weight *= decay;
    }
    return spread;
  }

  /** Smears the first channels of each site, where it has this many rows. */
  public void forward(Rows in, int rowsOfSite, Rows out) {
    for (int site = 0; site < lattice.volume(); site++) {
      KERNEL.multiply(in, site * rowsOfSite * LANES, gainRows, 0, out, site * length, length);
    }
    passes.forEach(pass -> run(pass, pass.side(), out));
  }

  /** Adds to the gradient of the input. That of the output is lost. */
  public void backward(Rows in, int rowsOfSite, Rows out) {
    passes.forEach(pass -> run(pass, -pass.side(), out));
    for (int site = 0; site < lattice.volume(); site++) {
      int at = site * rowsOfSite * LANES;
      KERNEL.multiplyAdd(out, site * length, gainRows, 0, in, at, in, at, length);
    }
  }

  /** Goes round each line twice: once to find what comes across the boundary, and once to write. */
  private void run(Pass pass, int side, Rows values) {
    int extent = lattice.extent(pass.axis());
    for (int start = 0; start < lattice.volume(); start++) {
      if (lattice.coordinate(start, pass.axis()) == 0) {
        carried.fill(0);
        int site = start;
        for (int step = 0; step < extent; step++) {
          site = next(site, pass.axis(), side);
          KERNEL.multiplyAdd(
              carried, 0, pass.decayRows(), 0, values, site * length, carried, 0, length);
        }
        KERNEL.multiply(carried, 0, pass.closures(), 0, values, site * length, length);
        for (int step = 1; step < extent; step++) {
          int at = next(site, pass.axis(), side) * length;
          KERNEL.multiplyAdd(
              values, site * length, pass.decayRows(), 0, values, at, values, at, length);
          site = at / length;
        }
      }
    }
  }

  /** A running sum moves away from the side that it sums over. */
  private int next(int site, int axis, int side) {
    return side > 0 ? lattice.backward(site, axis) : lattice.forward(site, axis);
  }
}
