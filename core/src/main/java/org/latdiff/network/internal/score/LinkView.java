package org.latdiff.network.internal.score;

import java.util.Arrays;
import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.space.internal.GaugeGroup;

/** Links as matrices, which only the staple network can see. */
public record LinkView(GaugeGroup group) implements FieldView {
  /**
   * The signal z at a time. Under the heat kernel a loop of 2k links decays as z^k, from 1 at the
   * theory to 0 at Haar's measure. The flow is stiffest near the theory, so z lingers there.
   */
  public static double signal(double t) {
    return 1 - t * (0.4 + 0.6 * t);
  }

  /** dz/dt. */
  public static double signalRate(double t) {
    return -0.4 - 1.2 * t;
  }

  @Override
  public String word() {
    return "matrices-" + group.colours();
  }

  @Override
  public Features.Local features(
      Lattice lattice, List<Double> smearings, int harmonics, NoiseScale scale) {
    throw new BadInputException(
        "only the staple network runs under heat-kernel noise; give `net` staple");
  }

  /** With more rounds, a staple would hold its own link. */
  @Override
  public int usualDepth(Lattice lattice) {
    return Math.min(
        lattice.dimension() == 2 ? 3 : 2, Arrays.stream(lattice.extents()).min().orElseThrow() - 1);
  }
}
