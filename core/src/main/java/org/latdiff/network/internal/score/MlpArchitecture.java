package org.latdiff.network.internal.score;

import java.util.List;
import java.util.Set;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.lanes.Mlp;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.theory.Symmetry;
import org.latdiff.util.internal.Require;

/**
 * The paper's multilayer perceptron.
 *
 * @param depth hidden layers
 * @param odd whether it is odd, or the unconstrained twin
 * @param frequencies of the Fourier embedding of time
 */
public record MlpArchitecture(int width, int depth, boolean odd, List<Double> frequencies)
    implements Architecture {
  private static final int MOST_SITES = 4096;

  /** Refuses values out of range. */
  public MlpArchitecture {
    Require.inRange("width", width, 1, 1024);
    Require.inRange("depth", depth, 1, 16);
    Require.inRange("the number of frequencies", frequencies.size(), 0, 256);
  }

  @Override
  public void checkRunsOn(Lattice trained, Lattice lattice) {
    if (!lattice.equals(trained)) {
      throw new BadInputException(
          "an MLP runs only on the lattice that it was trained on, "
              + trained
              + "; use that, or `net` local");
    }
    if (lattice.volume() > MOST_SITES) {
      throw new BadInputException(
          "an MLP takes up to " + MOST_SITES + " sites; use `net` local or unet");
    }
  }

  /** Cosines are even, so on angles no choice of layers is odd, and the twin is antisymmetrised. */
  @Override
  public ScoreNetwork build(
      FieldView view, Lattice lattice, NoiseScale scale, Parameters parameters) {
    boolean real = !view.isPeriodic();
    Features features = PaperNetworks.features(view, lattice, scale);
    int sites = lattice.volume();
    int outputs = view.paperOutputs();
    Mlp mlp = new Mlp(parameters, sites, features, frequencies, width, depth, odd && real, outputs);
    return PaperNetworks.around(mlp, view, lattice, odd && !real);
  }

  @Override
  public Lattice smallestLike(Lattice trained) {
    return trained;
  }

  @Override
  public Set<Symmetry> symmetries() {
    return odd ? Set.of(Symmetry.GAUGE, Symmetry.SIGN_FLIP) : Set.of(Symmetry.GAUGE);
  }

  @Override
  public int rowsPerSite(boolean training) {
    return 6 * width;
  }
}
