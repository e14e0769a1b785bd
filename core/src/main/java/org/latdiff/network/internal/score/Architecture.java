package org.latdiff.network.internal.score;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.Arrays;
import java.util.Set;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.theory.Symmetry;
import org.latdiff.util.internal.Require;

/** The shape of a score network, without its weights. */
public sealed interface Architecture
    permits LocalArchitecture,
        UNetArchitecture,
        MlpArchitecture,
        StapleArchitecture,
        CavityArchitecture {
  /** One thread's copy on this lattice, whose matrices join the given parameters. */
  ScoreNetwork build(FieldView view, Lattice lattice, NoiseScale scale, Parameters parameters);

  /** Refuses a lattice that weights from another of the same dimension cannot run on. */
  default void checkRunsOn(Lattice trained, Lattice lattice) {}

  /** The same, and one that is too large to draw on with these threads. */
  default void checkDraws(Lattice trained, Lattice lattice, int threads) {
    checkRunsOn(trained, lattice);
    checkFits(lattice, false, threads);
  }

  /** Refuses a lattice on which it cannot be trained. */
  default void checkTrainsOn(Lattice lattice) {
    checkRunsOn(lattice, lattice);
  }

  /** The smallest lattice on which it has the same matrices as on this one. */
  default Lattice smallestLike(Lattice trained) {
    return Lattice.of(Arrays.stream(trained.extents()).map(extent -> 1).toArray());
  }

  /** Network evaluations in one score, as the paper counts them: two if antisymmetrised. */
  default int passes() {
    return 1;
  }

  /** Those of a theory's symmetries that it has by construction. */
  Set<Symmetry> symmetries();

  /** Whether the exact divergence costs no more than a pass. */
  default boolean hasCheapDivergence() {
    return false;
  }

  /** An upper bound on the rows of lanes that a workspace holds for each site. */
  int rowsPerSite(boolean training);

  /** The matrices that it has when trained on this lattice. */
  default Parameters layout(FieldView view, Lattice trained) {
    Parameters parameters = new Parameters(false);
    build(view, smallestLike(trained), NoiseScale.UNIT, parameters);
    return parameters;
  }

  /** Refuses a job whose workspaces would not fit, before any is allocated. */
  default void checkFits(Lattice lattice, boolean training, int threads) {
    double floats = (double) lattice.volume() * rowsPerSite(training) * LANES;
    if (floats > Integer.MAX_VALUE) {
      throw new BadInputException(
          "lattice " + lattice + " is too large for this network; use a smaller one of either");
    }
    Require.heap("the network on " + lattice, Float.BYTES * floats * threads);
  }
}
