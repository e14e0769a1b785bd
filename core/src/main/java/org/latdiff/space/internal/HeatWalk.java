package org.latdiff.space.internal;

import org.latdiff.util.internal.Rng;

/** Brownian motion on a group, whose density after a time τ solves ∂p/∂τ = Δp. */
public final class HeatWalk {
  private static final double LONGEST_STEP = 0.1;

  private HeatWalk() {}

  /**
   * Writes the end of a walk from the unit matrix. A Gaussian step of variance σ² = 2h would spread
   * too fast, as the group is curved; 1/σ² = 1/2h + N/24 corrects that to second order.
   */
  public static void draw(GaugeGroup group, double tau, Rng random, double[] out, int at) {
    int steps = group == GaugeGroup.U1 ? 1 : (int) Math.ceil(tau / LONGEST_STEP);
    double curvature = group == GaugeGroup.U1 ? 0 : group.colours() / 24.0;
    double width = 1 / Math.sqrt(steps / (2 * tau) + curvature);
    double[] turn = new double[group.dimension()];
    double[] scratch = new double[3 * group.size()];
    System.arraycopy(group.identity(), 0, out, at, group.size());
    for (int step = 0; step < steps; step++) {
      random.gaussians(turn);
      group.turn(width, turn, 0, out, at, scratch);
    }
  }
}
