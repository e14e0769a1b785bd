package org.latdiff.variates.internal.links;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.List;
import java.util.Set;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.variates.internal.Variates;

/** The variates ΔΦ + ∇Φ·F of some potentials Φ, each of which is a sum of products of traces. */
final class TraceVariates implements Variates {
  private final LaneWindow window;
  private final Sweep sweep;
  private final Totals totals;

  TraceVariates(TraceAlgebra algebra, List<Set<List<Word>>> potentials) {
    int volume = algebra.lattice().volume();
    this.window = new LaneWindow(algebra);
    this.sweep = new Sweep(volume, false);
    TraceRows traces = new TraceRows(algebra, window, sweep);
    int first = sweep.program.rows(potentials.size());
    sweep.program.sums(
        sums -> {
          for (int k = 0; k < potentials.size(); k++) {
            for (List<Word> product : potentials.get(k)) {
              addVariate(sums, first + k, algebra, traces, product);
            }
          }
        });
    this.totals = new Totals(sweep, volume, first, potentials.size(), false);
  }

  private static void addVariate(
      RowProgram.Adder sums, int out, TraceAlgebra algebra, TraceRows traces, List<Word> product) {
    sums.add(out, 1, traces.product(product, 0, 1), ONE);
    algebra
        .laplacian(product)
        .forEach((term, factor) -> sums.add(out, factor, traces.product(term, 0, 0), ONE));
  }

  @Override
  public int count() {
    return totals.count;
  }

  @Override
  public double[][] at(List<double[]> fields, List<double[]> forces) {
    window.show(fields, forces);
    sweep.forward(1);
    return totals.take(fields.size());
  }
}
