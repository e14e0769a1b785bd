package org.latdiff.variates.internal.links;

import static org.latdiff.kernel.internal.Kernel.LANES;

import org.latdiff.network.internal.rows.Sweep;

/** The sums of some rows over a sweep: in short runs on lanes, and then in double precision. */
final class Totals {
  private static final int RUN = 256;

  final int count;

  private final int runs;
  private final Sweep.Store store;

  Totals(Sweep sweep, int items, int first, int count, boolean differentiated) {
    this.count = count;
    this.runs = (items + RUN - 1) / RUN;
    this.store = new Sweep.Store(runs * count, differentiated);
    sweep.add(first, store, count, item -> item / RUN * count);
  }

  /** The sums of so many lanes, after which they start again from zero. */
  double[][] take(int lanes) {
    double[][] sums = new double[lanes][count];
    for (int row = 0; row < runs * count; row++) {
      for (int lane = 0; lane < lanes; lane++) {
        sums[lane][row % count] += store.values().get(row * LANES + lane);
      }
    }
    store.values().fill(0);
    return sums;
  }

  /** Sets the gradient of the sums in the first lanes, and clears it in the others. */
  void setGradient(double[][] slopes) {
    for (int row = 0; row < runs * count; row++) {
      for (int lane = 0; lane < LANES; lane++) {
        double slope = lane < slopes.length ? slopes[lane][row % count] : 0;
        store.gradient().set(row * LANES + lane, (float) slope);
      }
    }
  }
}
