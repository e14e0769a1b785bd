package org.latdiff.variates.internal.spins;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.network.internal.rows.TimedMatrix;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.spins.RowSums.Term;

/**
 * What each site tells distant ones. A spin that is out of line with its neighbours will soon turn,
 * and says less about the slow modes than they do. So a small layer weighs the two, and the results
 * are smeared. A site hears them from all but itself and its neighbours, which have seen it.
 */
final class Relay {
  private final Lattice lattice;
  private final Sweep sweep;
  private final Spread spread;

  /** For a store with the components of each site's vector in a row. */
  Relay(
      Lattice lattice,
      int components,
      Sweep.Store field,
      Surroundings surroundings,
      HeadShape shape,
      Parameters parameters) {
    this.lattice = lattice;
    this.sweep = new Sweep(lattice.volume(), parameters.isTraining());
    this.spread = new Spread(lattice, components, shape, parameters.isTraining());
    RowProgram program = sweep.program;
    RowSums sums = new RowSums(program);
    int[] own =
        RowSums.vector(sweep.read(field, components, site -> components * site), components);
    List<int[]> neighbours = surroundings.neighbours(sweep);
    int[] near = surroundings.mean(sums, neighbours);
    List<Term> squares =
        neighbours.stream()
            .map(each -> sums.dot(own, each))
            .map(bond -> new Term(1.0 / neighbours.size(), bond, bond))
            .toList();
    List<List<Term>> products =
        List.of(
            List.of(new Term(1, ONE, ONE)),
            RowSums.dotTerms(own, own),
            RowSums.dotTerms(own, near),
            RowSums.dotTerms(near, near),
            squares);
    int inputs = sums.gather(products);
    sums.flush();
    int width = shape.width();
    int units =
        program.mix(
            TimedMatrix.constant(parameters, "relay.units", products.size(), width, 3), inputs);
    program.activate(units, width);
    int shares =
        program.mix(
            TimedMatrix.constant(parameters, "relay.shares", width, 2 * Spread.VECTORS, 1), units);
    List<List<Term>> sources = new ArrayList<>();
    for (int k = 0; k < Spread.VECTORS; k++) {
      for (int a = 0; a < components; a++) {
        sources.add(
            List.of(
                new Term(1, ONE, near[a]),
                new Term(2, shares + 2 * k, own[a]),
                new Term(2, shares + 2 * k + 1, near[a])));
      }
    }
    int first = sums.gather(sources);
    sums.flush();
    sweep.write(first, spread.sources, sources.size(), site -> sources.size() * site);
  }

  /** Lets a sweep over the sites read what each hears. */
  List<int[]> heardBy(Sweep reader, RowSums sums) {
    IntStream neighbours =
        IntStream.range(0, lattice.dimension())
            .flatMap(axis -> IntStream.of(lattice.forward(0, axis), lattice.backward(0, axis)));
    return spread.without(
        IntStream.concat(IntStream.of(0), neighbours).distinct().toArray(), reader, sums);
  }

  void forward() {
    sweep.forward(0);
    spread.forward();
  }

  /** Runs the backward pass of the sweep that has heard them, and then its own. */
  void backward(Sweep reader) {
    spread.clearGradient();
    reader.backward();
    spread.backward();
    sweep.backward();
  }
}
