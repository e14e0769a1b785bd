package org.latdiff.variates.internal.spins;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.theory.internal.TimeSlices;
import org.latdiff.theory.internal.update.Colouring;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.spins.RowSums.Term;

/**
 * Vectors that describe the surroundings of a site, and do not depend on its own. Any function of
 * them is a constant to the divergence at that site, which is what keeps that exact and cheap.
 */
final class Surroundings {
  /**
   * As the rows of a program.
   *
   * @param neighbours each one apart
   * @param near the mean of those
   * @param second the mean of their other neighbours
   * @param bound the mean of the neighbours, each weighted by its product with its other neighbours
   * @param oriented the neighbours in space, the next in time and the last, and then the smeared
   *     fields
   * @param far the field smeared over the longest range
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Seen(
      List<int[]> neighbours,
      int[] near,
      int[] second,
      int[] bound,
      List<int[]> oriented,
      int[] far) {}

  private final Lattice lattice;
  private final int components;
  private final Sweep.Store field;
  private final Sweep.Store around;
  private final Sweep sweep;
  private final Spread spread;

  /** The axes along which a site is not its own neighbour. */
  private final int[] axes;

  /** For a store with the components of each site's vector in a row. */
  Surroundings(Lattice lattice, int components, HeadShape shape, Sweep.Store field) {
    int channels = Spread.VECTORS * components;
    this.lattice = lattice;
    this.components = components;
    this.field = field;
    this.axes = Colouring.axes(lattice);
    this.around = new Sweep.Store(components * lattice.volume(), false);
    this.spread = new Spread(lattice, components, shape, false);
    this.sweep = new Sweep(lattice.volume(), false);
    int own = sweep.read(field, components, site -> components * site);
    for (int k = 0; k < Spread.VECTORS; k++) {
      int first = k * components;
      sweep.write(own, spread.sources, components, site -> channels * site + first);
    }
    List<int[]> neighbours = neighbours(sweep, field);
    RowSums sums = new RowSums(sweep.program);
    int total =
        sums.gather(IntStream.range(0, components).mapToObj(a -> terms(neighbours, 1, a)).toList());
    sums.flush();
    sweep.write(total, around, components, site -> components * site);
  }

  private List<int[]> neighbours(Sweep reader, Sweep.Store store) {
    List<int[]> all = new ArrayList<>();
    for (int axis : axes) {
      all.add(read(reader, store, site -> lattice.forward(site, axis)));
      all.add(read(reader, store, site -> lattice.backward(site, axis)));
    }
    return all;
  }

  private int[] read(Sweep reader, Sweep.Store store, IntUnaryOperator site) {
    return RowSums.vector(
        reader.read(store, components, x -> components * site.applyAsInt(x)), components);
  }

  private static List<Term> terms(List<int[]> vectors, double factor, int component) {
    return vectors.stream().map(vector -> new Term(factor, ONE, vector[component])).toList();
  }

  int[] mean(RowSums sums, List<int[]> vectors) {
    return sums.sums(components, a -> terms(vectors, 1.0 / vectors.size(), a));
  }

  /** Lets a sweep over the sites read them, given the rows of the site's own vector. */
  Seen seenBy(Sweep reader, RowSums sums, int[] own) {
    List<int[]> neighbours = neighbours(reader, field);
    List<int[]> theirs = neighbours(reader, around);
    List<int[]> others = new ArrayList<>();
    List<int[]> weighted = new ArrayList<>();
    double share = 1.0 / Math.max(1, neighbours.size() - 1);
    for (int way = 0; way < neighbours.size(); way++) {
      int[] all = theirs.get(way);
      int[] neighbour = neighbours.get(way);
      int returns = lattice.extent(axes[way / 2]) == 2 ? 2 : 1;
      int[] rest =
          sums.sums(
              components,
              a -> List.of(new Term(share, ONE, all[a]), new Term(-share * returns, ONE, own[a])));
      int bond = sums.dot(neighbour, rest);
      others.add(rest);
      weighted.add(sums.sums(components, a -> List.of(new Term(1, bond, neighbour[a]))));
    }
    int inSpace = neighbours.size() - (TimeSlices.period(lattice) > 1 ? 2 : 0);
    List<int[]> oriented = new ArrayList<>();
    oriented.add(mean(sums, neighbours.subList(0, inSpace)));
    for (int way = inSpace; way < inSpace + 2; way++) {
      oriented.add(mean(sums, neighbours.stream().skip(way).limit(1).toList()));
    }
    List<int[]> wide = spread.without(new int[] {0}, reader, sums);
    oriented.addAll(wide);
    return new Seen(
        neighbours,
        mean(sums, neighbours),
        mean(sums, others),
        mean(sums, weighted),
        oriented,
        mean(sums, wide.subList(0, 2)));
  }

  /** Lets a sweep read the vectors of a site's neighbours. */
  List<int[]> neighbours(Sweep reader) {
    return neighbours(reader, field);
  }

  /** Works them out from the field. */
  void forward() {
    sweep.forward(0);
    spread.forward();
  }
}
