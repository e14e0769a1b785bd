package org.latdiff.network.internal.features;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.stream.IntStream;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;

/** exp(τ Δ), which averages a field over a distance √2τ. It factorises into one pass an axis. */
final class HeatKernel {
  /** Taps beyond this many standard deviations are dropped. */
  private static final double CUTOFF = 4;

  private final Lattice lattice;

  /** For each axis, the weight of the site at each distance round the ring. */
  private final float[][] rings;

  private final int[] reaches;
  private final int[] windows;

  /** For each axis, the banded matrix that gives a panel of neighbouring sites from its window. */
  private final float[][] panels;

  private final int[][] lineStarts;
  private final Rows line;
  private final Rows panel = new Rows(Kernel.PANEL * LANES);

  HeatKernel(Lattice lattice, double time) {
    int dimension = lattice.dimension();
    this.lattice = lattice;
    this.rings = new float[dimension][];
    this.reaches = new int[dimension];
    this.windows = new int[dimension];
    this.panels = new float[dimension][];
    this.lineStarts = new int[dimension][];
    int longestLine = 0;
    for (int axis = 0; axis < dimension; axis++) {
      int extent = lattice.extent(axis);
      int reach = Math.min(extent / 2, (int) Math.ceil(CUTOFF * Math.sqrt(2 * time)));
      int taps = Math.min(extent, 2 * reach + 1);
      rings[axis] = ring(extent, reach, time);
      reaches[axis] = reach;
      windows[axis] = taps + Kernel.PANEL - 1;
      panels[axis] = new float[Kernel.packedLength(windows[axis], Kernel.PANEL)];
      for (int o = 0; o < Kernel.PANEL; o++) {
        for (int tap = 0; tap < taps; tap++) {
          panels[axis][Kernel.packedIndex(o, o + tap, windows[axis])] =
              rings[axis][Math.floorMod(tap - reach, extent)];
        }
      }
      int along = axis;
      lineStarts[axis] =
          IntStream.range(0, lattice.volume())
              .filter(x -> lattice.coordinate(x, along) == 0)
              .toArray();
      longestLine = Math.max(longestLine, extent + windows[axis]);
    }
    this.line = new Rows(longestLine * LANES);
  }

  private static float[] ring(int extent, int reach, double time) {
    float[] weights = new float[extent];
    for (int distance = 0; distance <= reach; distance++) {
      double sum = 0;
      for (int mode = 0; mode < extent; mode++) {
        double k = 2 * Math.PI * mode / extent;
        sum += StrictMath.exp(-time * (2 - 2 * StrictMath.cos(k))) * StrictMath.cos(k * distance);
      }
      weights[distance] = (float) (sum / extent);
      weights[(extent - distance) % extent] = weights[distance];
    }
    return weights;
  }

  /** The weight with which a site enters the average this far away. */
  float weight(int displacement) {
    float weight = 1;
    for (int axis = 0; axis < rings.length; axis++) {
      weight *= rings[axis][lattice.coordinate(displacement, axis)];
    }
    return weight;
  }

  /**
   * Smears, in place, the row that begins {@code within} floats into each block of {@code stride}.
   */
  void smear(Rows data, int within, int stride) {
    for (int axis = 0; axis < rings.length; axis++) {
      for (int start : lineStarts[axis]) {
        smearLine(axis, start, data, within, stride);
      }
    }
  }

  private void smearLine(int axis, int start, Rows data, int within, int stride) {
    int extent = lattice.extent(axis);
    int at = start * stride + within;
    int along = (lattice.forward(start, axis) - start) * stride;
    int length = extent + windows[axis] - Kernel.PANEL;
    // The line with its margins is a few runs of the ring.
    for (int row = 0; row < length; ) {
      int position = Math.floorMod(row - reaches[axis], extent);
      int run = Math.min(extent - position, length - row);
      KERNEL.spread(data, at + position * along, along, run, line, row * LANES, LANES);
      row += run;
    }
    for (int first = 0; first < extent; first += Kernel.PANEL) {
      KERNEL.mix(panels[axis], windows[axis], Kernel.PANEL, line, first * LANES, panel, 0);
      KERNEL.spread(
          panel, 0, LANES, Math.min(Kernel.PANEL, extent - first), data, at + first * along, along);
    }
  }
}
