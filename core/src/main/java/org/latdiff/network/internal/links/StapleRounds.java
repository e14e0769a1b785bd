package org.latdiff.network.internal.links;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.Arrays;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.GaugeGroup;

/**
 * Staples of dressed links, round after round, and then the pull on each link. Its input and output
 * are the coordinates of {@link Embedding} without their scale, link by link and lane by lane.
 */
public final class StapleRounds {
  /** The input. It has a gradient only if the parameters keep theirs by lane. */
  public final Sweep.Store links;

  /** The output, n U of each link. */
  public final Sweep.Store velocities;

  private final Sides sides;
  private final Staples staples;
  private final Sweep.Store divergences;

  /** With this many rounds of staples, of which the first is bare. */
  public StapleRounds(
      Parameters parameters,
      GaugeGroup group,
      Lattice lattice,
      int rounds,
      int channels,
      int width) {
    Weights weights = new Weights(parameters, true);
    int size = Embedding.coordinates(group);
    this.sides = new Sides(lattice);
    this.staples = new Staples(weights, group, lattice, rounds, channels, width);
    this.links = staples.links;
    this.velocities = new Sweep.Store(sides.links() * size, parameters.isTraining());
    this.divergences = new Sweep.Store(sides.links(), parameters.isTraining());
    Pull pull = new Pull(weights, staples.loops, width);
    staples.last.write(pull.velocity, velocities, size, link -> link * size);
    staples.last.write(pull.divergence, divergences, 1, link -> link);
  }

  /** Runs at the signal z. */
  public void forward(double z) {
    staples.forward(z);
  }

  /** ∇·n of each lane at the latest pass, summed in double precision. */
  public void divergence(double[] out) {
    Arrays.fill(out, 0);
    for (int link = 0; link < sides.links(); link++) {
      for (int lane = 0; lane < LANES; lane++) {
        out[lane] += divergences.values().get(link * LANES + lane);
      }
    }
  }

  /** Adds to the parameters' gradient, given that of the output and that of the divergence. */
  public void backward(double divergenceGradient) {
    divergences.gradient().fill((float) divergenceGradient);
    staples.backward();
  }

  /** The floating-point operations of one pass, for one lane. */
  public long operations() {
    return staples.operations();
  }
}
