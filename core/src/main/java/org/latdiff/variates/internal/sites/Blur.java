package org.latdiff.variates.internal.sites;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;

/** A sum over the box of sites round each one, with weights that are a product over the axes. */
final class Blur {
  /** How far the box reaches along each axis. */
  static final int RADIUS = 3;

  /** The factor that one axis gives to a channel's weight at some number of steps. */
  @FunctionalInterface
  interface Taps {
    double at(int channel, int axis, int steps);
  }

  private final Lattice lattice;
  private final int length;
  private final Rows[][] taps;
  private final int[][][] sites;
  private final Rows scratch;

  Blur(Lattice lattice, int channels, Taps weights) {
    this.lattice = lattice;
    this.length = channels * LANES;
    this.taps = new Rows[lattice.dimension()][2 * RADIUS + 1];
    this.sites = new int[lattice.dimension()][2 * RADIUS + 1][lattice.volume()];
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      for (int tap = 0; tap <= 2 * RADIUS; tap++) {
        int along = axis;
        int steps = tap - RADIUS;
        taps[axis][tap] = new Rows(length);
        for (int c = 0; c < channels; c++) {
          taps[axis][tap].fill(c * LANES, (c + 1) * LANES, (float) weights.at(c, axis, steps));
        }
        Arrays.setAll(sites[axis][tap], site -> lattice.step(site, along, steps));
      }
    }
    this.scratch = new Rows(lattice.volume() * length);
  }

  /** Weights along one axis that fall linearly and add up to 1. */
  static double tent(int steps) {
    return (RADIUS + 1.0 - Math.abs(steps)) / (RADIUS + 1) / (RADIUS + 1);
  }

  /**
   * The weight that their product gives to the site at a displacement, which a small lattice may
   * reach in several ways.
   */
  static double tentAt(Lattice lattice, int displacement) {
    return IntStream.range(0, lattice.dimension())
        .mapToDouble(
            axis ->
                IntStream.rangeClosed(-RADIUS, RADIUS)
                    .filter(
                        steps ->
                            Math.floorMod(steps, lattice.extent(axis))
                                == lattice.coordinate(displacement, axis))
                    .mapToDouble(Blur::tent)
                    .sum())
        .reduce(1, (a, b) -> a * b);
  }

  /** Blurs the channels that begin at one of each site's rows. */
  void forward(Rows in, int first, int rowsOfSite, Rows out) {
    for (int site = 0; site < lattice.volume(); site++) {
      KERNEL.copy(in, (site * rowsOfSite + first) * LANES, out, site * length, length);
    }
    run(false, out);
  }

  /** Adds to the gradient of the input. That of the output is lost. */
  void backward(Rows in, int first, int rowsOfSite, Rows out) {
    run(true, out);
    for (int site = 0; site < lattice.volume(); site++) {
      int at = (site * rowsOfSite + first) * LANES;
      KERNEL.add(out, site * length, in, at, in, at, length);
    }
  }

  private void run(boolean mirrored, Rows values) {
    Rows from = values;
    Rows to = scratch;
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      for (int site = 0; site < lattice.volume(); site++) {
        int at = site * length;
        to.fill(at, at + length, 0);
        for (int tap = 0; tap <= 2 * RADIUS; tap++) {
          KERNEL.multiplyAdd(
              from,
              sites[axis][mirrored ? 2 * RADIUS - tap : tap][site] * length,
              taps[axis][tap],
              0,
              to,
              at,
              to,
              at,
              length);
        }
      }
      Rows done = to;
      to = from;
      from = done;
    }
    if (lattice.dimension() % 2 == 1) {
      KERNEL.copy(scratch, 0, values, 0, scratch.length);
    }
  }
}
