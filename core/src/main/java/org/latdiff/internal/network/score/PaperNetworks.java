package org.latdiff.internal.network.score;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.latdiff.internal.network.features.BareField;
import org.latdiff.internal.network.features.Features;
import org.latdiff.internal.network.features.NoiseScale;
import org.latdiff.internal.network.lanes.Network;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Rng;
import org.latdiff.lattice.Lattice;

/** What the U-Net and the MLP share: their inputs, their outputs and their embedding of time. */
final class PaperNetworks {
  private static final int FREQUENCIES = 8;

  /** The plaquette enters as sines and cosines: the bare angle would tear the flow at ±π. */
  private static final int HARMONICS = 2;

  private PaperNetworks() {}

  /** Gaussian Fourier frequencies. They are the same draw for every model, and stored with it. */
  static List<Double> frequencies(double scale) {
    Require.positive("fourier-scale", scale);
    Rng random = Rng.of(0, "frequencies", 0);
    return Stream.generate(() -> scale * random.gaussian()).limit(FREQUENCIES).toList();
  }

  /**
   * A network on lanes as a score network in a domain. On links it takes plaquettes in, and gives
   * one channel out for each direction.
   *
   * @param core makes the network from its features and its number of output channels
   */
  static ScoreNetwork build(
      Domain domain,
      Lattice lattice,
      NoiseScale scale,
      boolean antisymmetrise,
      BiFunction<Features, Integer, Network> core) {
    int volume = lattice.volume();
    int outputs = domain == Domain.LINKS ? 2 : 1;
    Features features =
        domain == Domain.REAL_SITES
            ? new BareField()
            : domain.angleFeatures(lattice, HARMONICS, scale);
    ScoreNetwork lanes = new OnLanes(core.apply(features, outputs), volume, outputs);
    ScoreNetwork symmetric =
        antisymmetrise ? new Antisymmetrised(lanes, volume, outputs * volume) : lanes;
    LinearlyMapped whole =
        switch (domain) {
          case REAL_SITES, ANGLES, RELATIVE_ANGLES -> LinearlyMapped.bare(lattice, symmetric);
          case LINKS -> LinearlyMapped.ofPlaquettes(lattice, symmetric);
          case PLAQUETTES -> LinearlyMapped.centred(lattice, symmetric);
        };
    return whole.withDenseTrace(outputs * volume);
  }
}
