package org.latdiff.diffusion.internal.planar;

import java.util.List;
import org.latdiff.internal.network.features.Features;
import org.latdiff.internal.network.features.Harmonics;
import org.latdiff.internal.network.features.JoinedFeatures;
import org.latdiff.internal.network.features.NoiseScale;
import org.latdiff.internal.network.score.FieldView;
import org.latdiff.internal.network.score.LinearlyMapped;
import org.latdiff.internal.network.score.ScoreNetwork;
import org.latdiff.lattice.Lattice;

/**
 * Plaquette angles whose sum cannot change, with their lattice means and their odds of having
 * wound.
 */
public record PlaquetteView() implements FieldView {
  @Override
  public String word() {
    return "plaquettes";
  }

  @Override
  public Features.Local features(
      Lattice lattice, List<Double> smearings, int harmonics, NoiseScale scale) {
    return new JoinedFeatures(
        lattice.volume(),
        Harmonics.ofFixedSum(lattice, harmonics),
        new Sawtooth(lattice.volume(), scale));
  }

  /** In two dimensions plaquettes are independent but for their sum. */
  @Override
  public int usualDepth(Lattice lattice) {
    return 0;
  }

  @Override
  public int usualSiteLayers() {
    return 2;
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
