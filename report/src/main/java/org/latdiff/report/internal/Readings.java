package org.latdiff.report.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.ensemble.internal.StoredColumns;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.mcmc.internal.IndependenceMetropolis;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;

/**
 * Numbers read off each field of an ensemble, for plots. Of a large one it takes the first fields.
 */
public final class Readings {
  /** Enough for any plot, and little for the heap. */
  static final int MOST_FIELDS = 131_072;

  private final StoredEnsemble ensemble;
  private final int size;

  /** Reads nothing yet. */
  public Readings(StoredEnsemble ensemble) {
    this.ensemble = ensemble;
    this.size = Math.min(MOST_FIELDS, ensemble.size());
  }

  /** The first measurement of an observable, on each field. */
  public double[] of(Observable observable) {
    Measurement measurement = observable.measurements().get(0);
    String column = new StoredColumns(ensemble.theory()).of(observable, 0);
    return IntStream.range(0, size)
        .mapToDouble(
            i ->
                ensemble.hasFields()
                    ? measurement.of(ensemble.theory(), ensemble.field(i))
                    : ensemble.storedColumn(column, i))
        .toArray();
  }

  /** S. */
  public double[] actions() {
    String column = new StoredColumns(ensemble.theory()).action();
    return IntStream.range(0, size)
        .mapToDouble(
            i -> ensemble.hasFields() ? ensemble.action(i) : ensemble.storedColumn(column, i))
        .toArray();
  }

  /** −S − log q. */
  public double[] logWeights() {
    double[] values = actions();
    Arrays.setAll(values, i -> -values[i] - ensemble.logQ(i));
    return values;
  }

  /** An observable along each chain; for weighted draws, along their Metropolis chain. */
  public List<double[]> chains(Observable observable) {
    double[] values = of(observable);
    if (ensemble.isWeighted()) {
      return List.of(
          resampled(
              values,
              logWeights(),
              IntStream.range(0, size).toArray(),
              ensemble.provenance().seed()));
    }
    List<double[]> chains = new ArrayList<>();
    int start = 0;
    for (int length : ensemble.histories()) {
      if (start < size) {
        chains.add(Arrays.copyOfRange(values, start, Math.min(size, start + length)));
      }
      start += length;
    }
    return chains;
  }

  /**
   * The values along the chain that independence Metropolis makes of draws offered in this order.
   */
  public static double[] resampled(double[] values, double[] logWeights, int[] order, long seed) {
    IndependenceMetropolis metropolis = new IndependenceMetropolis(seed);
    double[] chain = new double[order.length];
    for (int step = 0; step < chain.length; step++) {
      chain[step] =
          metropolis.accepts(logWeights[order[step]]) ? values[order[step]] : chain[step - 1];
    }
    return chain;
  }
}
