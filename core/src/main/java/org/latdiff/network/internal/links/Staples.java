package org.latdiff.network.internal.links;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.GaugeGroup;

/** Staples of dressed links, round after round, up to the loops that they close on each link. */
final class Staples {
  /** The input. It has a gradient only if the parameters keep theirs by lane. */
  final Sweep.Store links;

  /** The last sweep, over the links, which is for the caller to finish. */
  final Sweep last;

  /** What that sweep has at each link. */
  final Loops loops;

  private final GaugeGroup group;
  private final Sides sides;
  private final int size;
  private final boolean training;
  private final List<Sweep> sweeps = new ArrayList<>();
  private final List<Sweep.Store> between = new ArrayList<>();

  /** With this many rounds of staples, of which the first is bare. */
  Staples(Weights weights, GaugeGroup group, Lattice lattice, int rounds, int channels, int width) {
    this.group = group;
    this.sides = new Sides(lattice);
    this.size = Embedding.coordinates(group);
    this.training = weights.parameters().isTraining();
    this.links = new Sweep.Store(sides.links() * size, weights.parameters().isByLane());

    List<Sweep.Store> paths = new ArrayList<>(List.of(perSide(1, links.isDifferentiated())));
    addStaples(links, side -> side / sides.count() * size, 1, paths.get(0));
    for (int round = 1; round < rounds; round++) {
      Sweep sweep = addSweep(sides.links());
      List<Sweep.Store> seen = round == 1 ? paths : List.of(paths.get(0), paths.get(round - 1));
      int rows = sides.count() * channels * size;
      Sweep.Store dressed = perSide(channels, training);
      // Three plaquettes round the corner of a cube would bring a link back to itself.
      Loops own = new Loops(sweep, group, sides, links, seen, round < rounds - 1);
      sweep.write(
          new Dressing(weights, "round" + round, own, channels, width).dressed(),
          dressed,
          rows,
          link -> link * rows);
      // A plaquette alone reads the sides that it writes, and only a gradient needs them again.
      paths.add(training ? perSide(channels, true) : dressed);
      addStaples(dressed, side -> side * channels * size, channels, paths.get(round));
    }
    this.last = addSweep(sides.links());
    this.loops = new Loops(last, group, sides, links, paths, false);
  }

  private Sweep.Store perSide(int channels, boolean differentiated) {
    between.add(new Sweep.Store(sides.links() * sides.count() * channels * size, differentiated));
    return between.get(between.size() - 1);
  }

  private Sweep addSweep(int items) {
    sweeps.add(new Sweep(items, training));
    return sweeps.get(sweeps.size() - 1);
  }

  /** For each edge of each plaquette D₀ D₁ D₂† D₃†, the path from its end round to its start. */
  private void addStaples(Sweep.Store from, IntUnaryOperator place, int channels, Sweep.Store to) {
    Sweep sweep = addSweep(sides.plaquettes());
    MatrixRows m = new MatrixRows(sweep.program, group);
    int rows = channels * size;
    int[][] edges = sides.ofEdges();
    int[] in =
        Arrays.stream(edges)
            .mapToInt(edge -> sweep.read(from, rows, p -> place.applyAsInt(edge[p])))
            .toArray();
    int[] out = IntStream.range(0, 4).map(edge -> sweep.program.rows(rows)).toArray();
    for (int at = 0; at < rows; at += size) {
      int there = m.multiply(in[0] + at, false, in[1] + at, false, m.fresh());
      int back = m.multiply(in[2] + at, true, in[3] + at, true, m.fresh());
      m.multiply(in[1] + at, false, back, false, out[0] + at);
      m.multiply(back, false, in[0] + at, false, out[1] + at);
      m.multiply(there, true, in[3] + at, false, out[2] + at);
      m.multiply(in[2] + at, false, there, true, out[3] + at);
    }
    IntStream.range(0, 4)
        .forEach(edge -> sweep.write(out[edge], to, rows, p -> edges[edge][p] * rows));
  }

  /** Runs at the signal z. */
  void forward(double z) {
    sweeps.forEach(sweep -> sweep.forward(z));
  }

  /** Adds to the parameters' gradient, given that of the last sweep's outputs. */
  void backward() {
    links.gradient().fill(0);
    between.forEach(store -> store.gradient().fill(0));
    for (int k = sweeps.size() - 1; k >= 0; k--) {
      sweeps.get(k).backward();
    }
  }

  /** The floating-point operations of one pass, for one lane. */
  long operations() {
    return sweeps.stream().mapToLong(Sweep::operations).sum();
  }
}
