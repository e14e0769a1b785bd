package org.latdiff.diffusion.internal.planar;

import java.util.List;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.Harmonics;
import org.latdiff.network.internal.features.JoinedFeatures;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.features.SmearedWaves;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.LinearlyMapped;
import org.latdiff.network.internal.score.ScoreNetwork;

/**
 * Plaquette angles whose sum cannot change, with their lattice means and their odds of having
 * wound.
 *
 * @param smearings the heat-kernel times of further inputs that suit the action; none if its
 *     plaquettes are independent
 */
public record PlaquetteView(List<Double> smearings) implements FieldView {
  /** For independent plaquettes. */
  public PlaquetteView() {
    this(List.of());
  }

  @Override
  public List<Double> usualSmearings(Lattice lattice) {
    return smearings;
  }

  @Override
  public String word() {
    return "plaquettes";
  }

  @Override
  public Features.Local features(
      Lattice lattice, List<Double> times, int harmonics, NoiseScale scale) {
    Features.Local own =
        new JoinedFeatures(
            lattice.volume(),
            Harmonics.ofFixedSum(lattice, harmonics),
            new Sawtooth(lattice.volume(), scale));
    return times.isEmpty()
        ? own
        : new JoinedFeatures(lattice.volume(), own, new SmearedWaves(lattice, times));
  }

  /** Independent plaquettes need not see their neighbours. */
  @Override
  public int usualDepth(Lattice lattice) {
    return smearings.isEmpty() ? 0 : 2;
  }

  @Override
  public int usualSiteLayers() {
    return smearings.isEmpty() ? 2 : 1;
  }

  @Override
  public ScoreNetwork aroundLocal(Lattice lattice, ScoreNetwork inner) {
    return aroundPaper(lattice, inner);
  }

  @Override
  public LinearlyMapped aroundPaper(Lattice lattice, ScoreNetwork inner) {
    return LinearlyMapped.centred(lattice, inner);
  }
}
