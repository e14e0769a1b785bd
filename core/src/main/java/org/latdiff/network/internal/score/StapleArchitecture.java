package org.latdiff.network.internal.score;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.links.StapleRounds;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.theory.Symmetry;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/**
 * The gauge-equivariant network of staples of dressed links.
 *
 * @param dimension that of its lattices
 * @param rounds of staples, of which the first is bare
 * @param channels the ways in which a round dresses each link
 * @param width the hidden units behind each gate
 */
public record StapleArchitecture(
    GaugeGroup group, int dimension, int rounds, int channels, int width) implements Architecture {
  /** Refuses values out of range. */
  public StapleArchitecture {
    Require.inRange("depth", rounds, 1, dimension == 2 ? 3 : 2);
    Require.inRange("channels", channels, 1, 32);
    Require.inRange("width", width, 1, 256);
  }

  @Override
  public ScoreNetwork build(
      FieldView view, Lattice lattice, NoiseScale scale, Parameters parameters) {
    return new RowNetwork(
        new StapleRounds(parameters, group, lattice, rounds, channels, width),
        Embedding.scale(group),
        LinkView::signal);
  }

  /**
   * Round a shorter axis a staple would come back to its own link, and the divergence would be
   * wrong.
   */
  @Override
  public void checkRunsOn(Lattice trained, Lattice lattice) {
    if (Arrays.stream(lattice.extents()).anyMatch(extent -> extent <= rounds)) {
      throw new BadInputException(
          Text.format(
              "a staple network of depth %d needs every extent to be %d or more, and the lattice is"
                  + " %s; use a larger one, or train with a smaller `depth`",
              rounds, rounds + 1, lattice));
    }
  }

  @Override
  public boolean hasCheapDivergence() {
    return true;
  }

  @Override
  public Set<Symmetry> symmetries() {
    return EnumSet.allOf(Symmetry.class);
  }

  /** Beside the paths, the solver holds seven points in double precision. */
  @Override
  public int rowsPerSite(boolean training) {
    int paths = 2 * (dimension - 1) * (1 + (rounds - 1) * channels * (training ? 5 : 1));
    return dimension * Embedding.coordinates(group) * (paths + (training ? 30 : 16));
  }
}
