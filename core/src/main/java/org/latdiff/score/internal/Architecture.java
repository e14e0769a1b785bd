package org.latdiff.score.internal;

import static org.latdiff.internal.kernel.Kernel.LANES;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.Arrays;
import org.latdiff.BadInputException;
import org.latdiff.internal.nn.Parameters;
import org.latdiff.internal.util.Require;
import org.latdiff.lattice.Lattice;

/** The shape of a score network, without its weights. Model files store it. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes(@JsonSubTypes.Type(value = LocalArchitecture.class, name = "local"))
public sealed interface Architecture permits LocalArchitecture {
  /** One thread's copy on this lattice, whose matrices join the given parameters. */
  ScoreNetwork build(Domain domain, Lattice lattice, Parameters parameters);

  /** Whether its exact divergence costs a few forward passes, rather than one for each site. */
  boolean hasLightCone();

  /** A peak rate for Adam at which it trains well. */
  double usualLearningRate();

  /** An upper bound on the rows of lanes that a workspace holds for each site. */
  int rowsPerSite(boolean training);

  /** The matrices that it has in a number of dimensions. They do not depend on the extents. */
  default Parameters layout(Domain domain, int dimension) {
    int[] extents = new int[dimension];
    Arrays.fill(extents, 2);
    Parameters parameters = new Parameters(false);
    build(domain, Lattice.of(extents), parameters);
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
