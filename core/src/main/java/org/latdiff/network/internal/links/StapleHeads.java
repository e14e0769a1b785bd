package org.latdiff.network.internal.links;

import java.util.function.ToIntFunction;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.space.internal.GaugeGroup;

/**
 * The staple network without time, in which each term of the pull is a vector field f of its own.
 * On each link it gives their variates ∇·f + f·F.
 */
public final class StapleHeads {
  /** The input, laid out as that of {@link StapleRounds}. */
  public final Sweep.Store links;

  /** The sweep over the links that ends in the variates. */
  public final Sweep last;

  /** The row of the first variate in that sweep. */
  public final int first;

  /** The number of variates. */
  public final int count;

  private final Staples staples;

  /**
   * With this many rounds of staples, of which the first is bare.
   *
   * @param force reads the force on each link into a sweep, and returns its first row
   */
  public StapleHeads(
      Parameters parameters,
      GaugeGroup group,
      Lattice lattice,
      int rounds,
      int channels,
      int width,
      ToIntFunction<Sweep> force) {
    Weights weights = new Weights(parameters, false);
    this.staples = new Staples(weights, group, lattice, rounds, channels, width);
    this.links = staples.links;
    this.last = staples.last;
    PullTerms terms = new PullTerms(weights, staples.loops, width, 1);
    this.count = terms.count();
    RowProgram program = last.program;
    int dimension = group.dimension();
    int forces = force.applyAsInt(last);
    int divergences = program.rows(count);
    int components = program.rows(count * dimension);
    program.sums(sums -> terms.addTo(sums, h -> divergences + h, h -> components + h * dimension));
    this.first = program.rows(count);
    program.sums(
        sums -> {
          for (int h = 0; h < count; h++) {
            sums.add(first + h, 1, divergences + h, RowProgram.ONE);
            for (int a = 0; a < dimension; a++) {
              sums.add(first + h, 1, components + h * dimension + a, forces + a);
            }
          }
        });
  }

  /** Runs every sweep. */
  public void forward() {
    staples.forward(1);
  }

  /** Adds to the parameters' gradient, given that of the last sweep's outputs. */
  public void backward() {
    staples.backward();
  }
}
