package org.latdiff.variates.internal.integration;

import java.util.Map;
import org.latdiff.mcmc.internal.LaneChains;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Sums;

/**
 * That of a full vector of chains, which measure themselves. A row is the mean over a stretch of a
 * chain, so that variates are fitted to the slow modes, which decide the error.
 *
 * @param rates those of the couplings along the line
 */
record LaneIntegrand(LaneChains lanes, Map<String, Double> rates) implements Integrand {
  private static final Pace BETWEEN = new Pace.Sweeps(4);
  private static final int STRETCH = 8;

  @Override
  public int chains() {
    return lanes.count();
  }

  @Override
  public int sites() {
    return lanes.field(0).length;
  }

  /** The Γ method centres each chain on its own mean, so shorter ones would bias errors low. */
  @Override
  public int fewest() {
    return 64;
  }

  @Override
  public Batch next(boolean withVariates) {
    double start = CpuClock.seconds();
    lanes.advance(BETWEEN, 1);
    double[][] means = lanes.update().slopeAndVariates(rates);
    for (int n = 1; n < STRETCH; n++) {
      lanes.update().sweep(chains(), BETWEEN.steps());
      double[][] rows = lanes.update().slopeAndVariates(rates);
      for (int lane = 0; lane < chains(); lane++) {
        Sums.addScaled(1, rows[lane], means[lane]);
      }
    }
    for (double[] mean : means) {
      Sums.scale(1.0 / STRETCH, mean, mean);
    }
    return new Batch(new double[][][] {means}, CpuClock.seconds() - start, 0);
  }
}
