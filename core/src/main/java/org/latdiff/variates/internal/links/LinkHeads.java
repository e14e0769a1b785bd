package org.latdiff.variates.internal.links;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.links.StapleHeads;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.Joined;
import org.latdiff.variates.internal.Variates;

/**
 * The fixed variates, and then those of the staple network's units, summed over the lattice. Round
 * an axis of {@code depth} sites or fewer a staple would hold its own link, and its divergence
 * would be wrong. Such a lattice cannot train the heads, and is measured by the fixed variates
 * alone.
 */
public final class LinkHeads implements Variates {
  /** Four plaquettes round a site would bring a link back to itself. */
  private static final int DEEPEST = 3;

  private final Variates all;

  /** On a space of links. The depth counts the rounds of staples, of which the first is bare. */
  public LinkHeads(Parameters parameters, FieldSpace space, int width, int depth) {
    Lattice lattice = space.lattice();
    boolean fits = depth <= deepest(lattice);
    Require.inRange("`depth`", depth, 1, DEEPEST);
    if (parameters.isTraining() && !fits) {
      throw new BadInputException(
          Text.format(
              "heads of depth %d need every extent to be %d or more, and the lattice is %s; use a"
                  + " larger one, or a smaller `depth`",
              depth, depth + 1, lattice));
    }
    Variates fixed =
        CompactVariates.fixed(space)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the lattice "
                            + lattice
                            + " has no loops for control variates; measure it plainly"));
    if (fits) {
      this.all =
          new Joined(
              fixed, new Learned(parameters, ((GaugeLinks) space).group(), lattice, width, depth));
    } else {
      layOut(parameters, space, width, depth);
      this.all = fixed;
    }
  }

  /** The sizes that pay best, as far as the lattice allows them. Links have no scales. */
  public static HeadShape usualShape(GaugeLinks space) {
    return new HeadShape(8, Math.max(1, deepest(space.lattice())), 1, 1);
  }

  /** Asks for the matrices of the heads, and for no memory that grows with the lattice. */
  public static void layOut(Parameters parameters, FieldSpace space, int width, int depth) {
    Lattice point = Lattice.of(IntStream.of(space.lattice().extents()).map(extent -> 1).toArray());
    Require.inRange("`depth`", depth, 1, DEEPEST);
    new Learned(parameters, ((GaugeLinks) space).group(), point, width, depth);
  }

  private static int deepest(Lattice lattice) {
    return Math.min(DEEPEST, Arrays.stream(lattice.extents()).min().orElseThrow() - 1);
  }

  @Override
  public int count() {
    return all.count();
  }

  @Override
  public double[][] at(List<double[]> fields, List<double[]> forces) {
    return all.at(fields, forces);
  }

  @Override
  public void backward(double[][] slopes) {
    all.backward(slopes);
  }

  private static final class Learned implements Variates {
    private final LaneWindow window;
    private final StapleHeads heads;
    private final Sweep input;
    private final Totals totals;

    Learned(Parameters parameters, GaugeGroup group, Lattice lattice, int width, int depth) {
      int channels = Math.max(1, width / 4);
      int dimension = lattice.dimension();
      int links = dimension * lattice.volume();
      int size = Embedding.coordinates(group);
      // Training also keeps the dressed links, and the gradients of both.
      int paths = 1 + (depth - 1) * channels * (parameters.isTraining() ? 4 : 1);
      requireRoom(lattice, (double) LANES * links * size * (1 + 2 * (dimension - 1) * paths));
      this.window = new LaneWindow(new TraceAlgebra(group, lattice, dimension));
      IntUnaryOperator place = link -> window.place(link / dimension, link % dimension);
      this.heads =
          new StapleHeads(
              parameters,
              group,
              lattice,
              depth,
              channels,
              width,
              sweep -> sweep.read(window.store, window.rows, place) + size);
      this.input = new Sweep(links, false);
      input.write(input.read(window.store, size, place), heads.links, size, link -> link * size);
      this.totals =
          new Totals(heads.last, links, heads.first, heads.count, parameters.isTraining());
    }

    /** The paths of the whole lattice lie in all lanes, however few fields a batch has. */
    private static void requireRoom(Lattice lattice, double floats) {
      String job = "a trained estimator on " + lattice;
      if (floats > Integer.MAX_VALUE) {
        throw new BadInputException(
            job + " needs too much memory; use `improve`, whose variates run on any lattice");
      }
      Require.heap(job, Float.BYTES * floats);
    }

    @Override
    public int count() {
      return totals.count;
    }

    @Override
    public double[][] at(List<double[]> fields, List<double[]> forces) {
      window.show(fields, forces);
      input.forward(1);
      heads.forward();
      return totals.take(fields.size());
    }

    @Override
    public void backward(double[][] slopes) {
      totals.setGradient(slopes);
      heads.backward();
    }
  }
}
