package org.latdiff.theories.internal.sun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.SuN;
import org.latdiff.theory.internal.gauge.GaugePlugin;
import org.latdiff.theory.internal.gauge.HeatBath;
import org.latdiff.theory.internal.gauge.WilsonAction;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Rng;

class LinkSweepsTest {
  /** With the same random numbers, the two differ only by rounding. */
  @ParameterizedTest
  @CsvSource({"2, 2x2", "2, 3x3x3", "2, 2x3x2x4", "3, 2x2", "3, 3x3x3", "3, 2x3x2x4"})
  void eachLaneFollowsTheHeatBathOfOneChain(int colours, String extents) {
    WilsonAction action = GaugePlugin.wilsonAction(SuN.of(colours, Lattice.parse(extents), 30));
    LaneUpdate lanes = LinkSweeps.of(action).orElseThrow();
    double[][] fields = new double[LaneUpdate.LANES][];
    for (int lane = 0; lane < fields.length; lane++) {
      fields[lane] = action.space().cold();
      new HeatBath(action).apply(fields[lane], new Pace.Sweeps(3), Rng.of(1, "start", lane));
      lanes.set(lane, fields[lane]);
      Rng stream = Rng.of(1, "test", lane);
      // The heat bath of one chain skips a number.
      stream.uniform();
      lanes.seed(lane, stream);
    }
    lanes.sweep(fields.length, 2);
    double[] found = action.space().cold();
    for (int lane = 0; lane < fields.length; lane++) {
      new HeatBath(action).apply(fields[lane], new Pace.Sweeps(2), Rng.of(1, "test", lane));
      lanes.get(lane, found);
      assertThat(found).containsExactly(fields[lane], within(1e-5));
      double[] projected = found.clone();
      action.space().normalise(projected);
      assertThat(found).containsExactly(projected, within(1e-14));
    }
  }
}
