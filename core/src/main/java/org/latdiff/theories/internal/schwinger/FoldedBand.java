package org.latdiff.theories.internal.schwinger;

import org.latdiff.kernel.internal.ComplexBlock;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Require;

/**
 * D as a band matrix, eliminated with pivots from any slice. That is stable where {@link
 * Elimination} is not, and several times as dear.
 *
 * <p>The ring of time is folded: slices take their places by their distance from slice 0, which
 * comes last, and the source follows as one more. So an equation joins places at most two apart,
 * where the propagator has about the same size, and even its smallest entries keep their digits.
 */
final class FoldedBand {
  private final DiracEntries entries;
  private final int period;
  private final int order;

  /** For each place, the matrix that gives minus its slice from those at the next four. */
  private final ComplexBlock[] responses;

  private final Inverter inverter;

  FoldedBand(Lattice lattice, double kappa, double[] links) {
    this.entries = new DiracEntries(lattice);
    this.period = entries.period;
    this.order = 2 * entries.width;
    Require.heap("the Dirac operator on " + lattice, 64.0 * order * order * (period + 12));
    this.responses = new ComplexBlock[period];
    this.inverter = new Inverter(5 * entries.width);
    entries.load(kappa, links);
    ComplexBlock front = ComplexBlock.of(3 * order, 5 * order);
    for (int place = -2; place < period; place++) {
      ComplexBlock rest = front.block(order, order, 2 * order, 4 * order);
      front = ComplexBlock.of(3 * order, 5 * order);
      front.block(0, 0, 2 * order, 4 * order).copy(rest);
      if (place + 2 < period) {
        writeEquations(place + 2, front.block(2 * order, 0, order, 5 * order));
      }
      if (place >= 0) {
        inverter.sweep(front, order);
        responses[place] =
            ComplexBlock.of(order, 4 * order).copy(front.block(0, order, order, 4 * order));
      }
    }
  }

  /** The slices 0, 1, T − 1, 2, T − 2, … take their places from the last to the first. */
  private int sliceAt(int place) {
    int rank = period - 1 - place;
    return rank % 2 == 1 ? (rank + 1) / 2 : (period - rank / 2) % period;
  }

  private int placeOf(int slice) {
    int t = Math.floorMod(slice, period);
    return period - 1 - (t == 0 ? 0 : Math.min(2 * t - 1, 2 * (period - t)));
  }

  /** The rows of D for one place, in the columns of the five places round it. */
  private void writeEquations(int place, ComplexBlock rows) {
    int t = sliceAt(place);
    int earlier = (placeOf(t - 1) - place + 2) * order;
    int later = (placeOf(t + 1) - place + 2) * order;
    entries.addSlice(t, rows.block(0, 2 * order, order, order));
    entries.addNeighbours(
        t, rows.block(0, earlier, order, order), rows.block(0, later, order, order));
    for (int i = 0; i < order && t == 0; i++) {
      rows.add(i, 3 * order + i, -1, 0);
    }
  }

  /** As {@link Elimination#pion}. */
  double[] pion() {
    double[] sums = new double[period];
    ComplexBlock known = ComplexBlock.of(4 * order, order);
    for (int i = 0; i < order; i++) {
      known.set(i, i, 1, 0);
    }
    for (int place = period - 1; place >= 0; place--) {
      ComplexBlock next = ComplexBlock.of(4 * order, order);
      next.block(order, 0, 3 * order, order).copy(known.block(0, 0, 3 * order, order));
      ComplexBlock g = next.block(0, 0, order, order).setProduct(-1, responses[place], known);
      sums[sliceAt(place)] = Inverter.sumOfSquares(g, entries.width);
      known = next;
    }
    return sums;
  }
}
