package org.latdiff.ensemble.internal;

import java.util.List;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.FunctionOfMeans;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.CpuClock;

/** The distinct measurements behind a list of observables, as the columns of a table. */
public final class Measurements {
  private final Theory theory;

  private final List<Measurement> columns;

  /** The columns that these observables need. */
  public Measurements(Theory theory, List<Observable> observables) {
    this.theory = theory;
    this.columns = observables.stream().flatMap(o -> o.measurements().stream()).distinct().toList();
  }

  /** The number of columns. */
  public int count() {
    return columns.size();
  }

  /** What each holds. */
  public List<Measurement> columns() {
    return columns;
  }

  /** One of the observables, as a function of the means of its columns. */
  public FunctionOfMeans of(Observable observable) {
    return new FunctionOfMeans(
        observable.measurements().stream().mapToInt(columns::indexOf).toArray(),
        means -> observable.value(theory, means));
  }

  /** The Γ method for one of the observables. */
  public GammaMethod.Result estimate(Observable observable, ChainHistory history) {
    return history.estimate(of(observable));
  }

  /** Every column on one field. */
  public double[] row(double[] field) {
    return Joint.row(columns, theory, field);
  }

  /** The processor time that one observable takes on a field. */
  public double seconds(Observable observable, double[] field) {
    // A theory may remember its latest field, so two take turns.
    double[][] fields = {field, Spaces.of(theory).signFlip().onField().apply(field)};
    double start = CpuClock.seconds();
    int repeats = 0;
    do {
      Joint.row(observable.measurements(), theory, fields[repeats++ % 2]);
    } while (CpuClock.seconds() - start < 0.01);
    return (CpuClock.seconds() - start) / repeats;
  }
}
