package org.latdiff.network.internal.links;

import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.RowField;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.GaugeGroup;

/**
 * Staples of dressed links, round after round, and then the pull on each link. Its input and output
 * are the coordinates of {@link Embedding} without their scale, link by link and lane by lane.
 */
public final class StapleRounds implements RowField {
  /** n U of each link. */
  private final Sweep.Store velocities;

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
    Sides sides = new Sides(lattice);
    this.staples = new Staples(weights, group, lattice, rounds, channels, width);

    this.velocities = new Sweep.Store(sides.links() * size, parameters.isTraining());
    this.divergences = new Sweep.Store(sides.links(), parameters.isTraining());
    Pull pull = new Pull(weights, staples.loops, width);
    staples.last.write(pull.velocity, velocities, size, link -> link * size);
    staples.last.write(pull.divergence, divergences, 1, link -> link);
  }

  @Override
  public Sweep.Store points() {
    return staples.links;
  }

  @Override
  public Sweep.Store velocities() {
    return velocities;
  }

  @Override
  public Sweep.Store divergences() {
    return divergences;
  }

  @Override
  public void forward(double z) {
    staples.forward(z);
  }

  @Override
  public void backward() {
    staples.backward();
  }

  @Override
  public long operations() {
    return staples.operations();
  }
}
