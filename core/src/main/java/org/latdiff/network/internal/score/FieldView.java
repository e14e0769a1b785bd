package org.latdiff.network.internal.score;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.NoiseScale;

/** What a network sees of a point, and how its output becomes a tangent there. */
public interface FieldView {
  /** Its name in model files. */
  String word();

  /** The first stage of the local network. */
  Features.Local features(Lattice lattice, List<Double> smearings, int harmonics, NoiseScale scale);

  /** Whether it sees sines and cosines, which are not odd, and not the values themselves. */
  default boolean isPeriodic() {
    return true;
  }

  /** How many angles add up to one that the action sees, which so wraps that much faster. */
  default int anglesInATerm() {
    return 1;
  }

  /**
   * Layers that see neighbours. The light cone of three holds 25 sites in two dimensions, and 63 in
   * three.
   */
  default int usualDepth(Lattice lattice) {
    return lattice.dimension() <= 2 ? 3 : 2;
  }

  /**
   * The heat-kernel times of further inputs. One wider than half the lattice would give the lattice
   * mean, whatever its width.
   */
  default List<Double> usualSmearings(Lattice lattice) {
    double half = Arrays.stream(lattice.extents()).max().orElse(0) / 2.0;
    return Stream.of(0.5, 2.0, 8.0, 32.0, 128.0)
        .filter(time -> !isPeriodic() && Math.sqrt(2 * time) <= half)
        .toList();
  }

  /** Layers that see no neighbours. */
  default int usualSiteLayers() {
    return 1;
  }

  /** The score network that a local network makes, whose light cone follows the features' seed. */
  default ScoreNetwork aroundLocal(Lattice lattice, ScoreNetwork inner) {
    return inner;
  }

  /** The channels that the paper's networks give at each site. */
  default int paperOutputs() {
    return 1;
  }

  /** The score network that one of the paper's networks makes. */
  default LinearlyMapped aroundPaper(Lattice lattice, ScoreNetwork inner) {
    return LinearlyMapped.bare(lattice, inner);
  }
}
