package org.latdiff.network.internal.features;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;

/** exp(τ Δ), which averages a field over a distance √2τ. It factorises into one pass an axis. */
public final class HeatKernel {
  /** Taps beyond this many standard deviations are dropped. */
  private static final double CUTOFF = 4;

  /**
   * The pass along one axis.
   *
   * @param ring the weight of the site at each distance round the axis
   * @param band the matrix that gives a panel of neighbouring sites from its window
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Pass(int axis, float[] ring, int reach, int window, float[] band, int[] starts) {}

  private final Lattice lattice;
  private final List<Pass> passes;
  private final Rows line;
  private final Rows panel = new Rows(Kernel.PANEL * LANES);

  /** That of the time τ. */
  public HeatKernel(Lattice lattice, double time) {
    this(lattice, axis -> time);
  }

  /** With a time of its own for each axis. */
  HeatKernel(Lattice lattice, IntToDoubleFunction times) {
    this.lattice = lattice;
    this.passes =
        IntStream.range(0, lattice.dimension())
            .mapToObj(a -> pass(a, times.applyAsDouble(a)))
            .toList();
    int longest = passes.stream().mapToInt(p -> p.ring().length + p.window()).max().orElse(0);
    this.line = new Rows(longest * LANES);
  }

  private Pass pass(int axis, double time) {
    int extent = lattice.extent(axis);
    int reach = Math.min(extent / 2, (int) Math.ceil(CUTOFF * Math.sqrt(2 * time)));
    int taps = Math.min(extent, 2 * reach + 1);
    int window = taps + Kernel.PANEL - 1;
    float[] ring = ring(extent, reach, time);
    float[] band = new float[Kernel.packedLength(window, Kernel.PANEL)];
    for (int o = 0; o < Kernel.PANEL; o++) {
      for (int tap = 0; tap < taps; tap++) {
        band[Kernel.packedIndex(o, o + tap, window)] = ring[Math.floorMod(tap - reach, extent)];
      }
    }
    int[] starts =
        IntStream.range(0, lattice.volume())
            .filter(x -> lattice.coordinate(x, axis) == 0)
            .toArray();
    return new Pass(axis, ring, reach, window, band, starts);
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
  public float weight(int displacement) {
    float weight = 1;
    for (Pass pass : passes) {
      weight *= pass.ring()[lattice.coordinate(displacement, pass.axis())];
    }
    return weight;
  }

  /**
   * Smears, in place, the row that begins {@code within} floats into each block of {@code stride}.
   */
  public void smear(Rows data, int within, int stride) {
    for (Pass pass : passes) {
      for (int start : pass.starts()) {
        smearLine(pass, start, data, within, stride);
      }
    }
  }

  private void smearLine(Pass pass, int start, Rows data, int within, int stride) {
    int extent = pass.ring().length;
    int at = start * stride + within;
    int along = (lattice.forward(start, pass.axis()) - start) * stride;
    int length = extent + pass.window() - Kernel.PANEL;
    // The line with its margins is a few runs of the ring.
    for (int row = 0; row < length; ) {
      int position = Math.floorMod(row - pass.reach(), extent);
      int run = Math.min(extent - position, length - row);
      KERNEL.spread(data, at + position * along, along, run, line, row * LANES, LANES);
      row += run;
    }
    for (int first = 0; first < extent; first += Kernel.PANEL) {
      KERNEL.mix(pass.band(), pass.window(), Kernel.PANEL, line, first * LANES, panel, 0);
      KERNEL.spread(
          panel, 0, LANES, Math.min(Kernel.PANEL, extent - first), data, at + first * along, along);
    }
  }
}
