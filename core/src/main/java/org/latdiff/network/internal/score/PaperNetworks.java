package org.latdiff.network.internal.score;

import java.util.List;
import java.util.stream.Stream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.BareField;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.lanes.Network;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Rng;

/** What the U-Net and the MLP share: their inputs, their outputs and their embedding of time. */
public final class PaperNetworks {
  private static final int FREQUENCIES = 8;

  /** The plaquette enters as sines and cosines: the bare angle would tear the flow at ±π. */
  private static final int HARMONICS = 2;

  private PaperNetworks() {}

  /** Gaussian Fourier frequencies. They are the same draw for every model, and stored with it. */
  public static List<Double> frequencies(double scale) {
    Require.positive("fourier-scale", scale);
    Rng random = Rng.of(0, "frequencies", 0);
    return Stream.generate(() -> scale * random.gaussian()).limit(FREQUENCIES).toList();
  }

  /** What they see of each site alone. */
  static Features features(FieldView view, Lattice lattice, NoiseScale scale) {
    return view.isPeriodic()
        ? view.features(lattice, List.of(), HARMONICS, scale)
        : new BareField();
  }

  /** A network on lanes as a score network. */
  static ScoreNetwork around(
      Network core, FieldView view, Lattice lattice, boolean antisymmetrise) {
    int volume = lattice.volume();
    int outputs = view.paperOutputs();
    ScoreNetwork lanes = new OnLanes(core, volume, outputs);
    ScoreNetwork symmetric =
        antisymmetrise ? new Antisymmetrised(lanes, volume, outputs * volume) : lanes;
    return view.aroundPaper(lattice, symmetric).withDenseTrace(outputs * volume);
  }
}
