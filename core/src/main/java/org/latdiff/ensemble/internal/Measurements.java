package org.latdiff.ensemble.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Workers;

/** The distinct measurements behind a list of observables, as the columns of a table. */
public final class Measurements {
  /** Takes the rows of an ensemble, in order and on one thread. */
  @FunctionalInterface
  public interface RowConsumer {
    /** Takes one field's measurements, its S and its log w. Without weights the last two are 0. */
    void accept(double[] row, double action, double logWeight);
  }

  private static final int ROWS_PER_TASK = 64;
  private static final int TASKS_PER_ROUND = 256;
  private static final int VALUES_PER_ROUND = 1 << 19;

  private final Theory theory;
  private final List<Observable> observables;
  private final List<Measurement> columns;

  /** The columns that these observables need. */
  public Measurements(Theory theory, List<Observable> observables) {
    this.theory = theory;
    this.columns = observables.stream().flatMap(o -> o.measurements().stream()).distinct().toList();
    this.observables = observables;
  }

  /** The number of columns. */
  public int count() {
    return columns.size();
  }

  /** The columns of one of the observables, in the order that its formula takes them. */
  public int[] columnsOf(Observable observable) {
    return observable.measurements().stream().mapToInt(columns::indexOf).toArray();
  }

  /** An observable's formula, as a function of the means of its columns. */
  public ToDoubleFunction<double[]> formulaOf(Observable observable) {
    return means -> observable.value(theory, means);
  }

  /** The Γ method for one of the observables. */
  public GammaMethod.Result estimate(Observable observable, ChainHistory history) {
    return history.estimate(columnsOf(observable), formulaOf(observable));
  }

  /** Every column on one field. */
  public double[] row(double[] field) {
    return Joint.row(columns, theory, field);
  }

  /** The same, without working out an action that is known. */
  private double[] row(double[] field, double action) {
    List<Measurement> rest = new ArrayList<>(columns);
    Collections.replaceAll(
        rest,
        Observable.ACTION_DENSITY.measurements().get(0),
        (own, unused) -> action / own.lattice().volume());
    return Joint.row(rest, theory, field);
  }

  private void addGiven(int index, double[] row) {
    for (int c = 0; c < row.length; c++) {
      if (columns.get(c) instanceof AnnotatedEnsemble.Given given) {
        row[c] = given.values().applyAsDouble(index);
      }
    }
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

  /** Measures a whole ensemble, holding only a bounded number of rows at a time. */
  public void scan(StoredEnsemble ensemble, int threads, RowConsumer consumer) {
    int tasks =
        Math.max(8, Math.min(TASKS_PER_ROUND, VALUES_PER_ROUND / ROWS_PER_TASK / (1 + count())));
    int round = ROWS_PER_TASK * tasks;
    double[][] rows = new double[round][];
    double[] actions = new double[round];
    double[] logDensities = new double[round];
    StoredColumns stored = new StoredColumns(theory);
    List<String> names = ensemble.hasFields() ? List.of() : namesIn(stored);
    String action = stored.action();
    // Each thread holds a field, and there may be room for only one.
    long room = Runtime.getRuntime().maxMemory() / (16L * theory.fieldSize());
    try (Workers team = new Workers((int) Math.max(1, Math.min(threads, room)))) {
      for (long start = 0; start < ensemble.size(); start += round) {
        int first = (int) start;
        int count = Math.min(round, ensemble.size() - first);
        team.forEach(
            tasks,
            (member, task) -> {
              for (int i = task * ROWS_PER_TASK;
                  i < Math.min(count, (task + 1) * ROWS_PER_TASK);
                  i++) {
                if (ensemble.hasFields()) {
                  double[] field = ensemble.field(first + i);
                  OptionalDouble kept = ensemble.storedAction(first + i);
                  rows[i] = kept.isPresent() ? row(field, kept.getAsDouble()) : row(field);
                  addGiven(first + i, rows[i]);
                  if (ensemble.hasWeights()) {
                    actions[i] = kept.orElseGet(() -> theory.action(field));
                    logDensities[i] = ensemble.logDensity(first + i, field);
                  }
                } else {
                  int index = first + i;
                  rows[i] =
                      names.stream()
                          .mapToDouble(name -> ensemble.storedColumn(name, index))
                          .toArray();
                  if (ensemble.isWeighted()) {
                    actions[i] = ensemble.storedColumn(action, index);
                    logDensities[i] = ensemble.logQ(index);
                  }
                }
              }
            });
        for (int i = 0; i < count; i++) {
          consumer.accept(rows[i], actions[i], 0 - actions[i] - logDensities[i]);
        }
      }
    }
  }

  private List<String> namesIn(StoredColumns stored) {
    Map<Measurement, String> names = new LinkedHashMap<>();
    for (Observable observable : observables) {
      for (int k = 0; k < observable.measurements().size(); k++) {
        names.putIfAbsent(observable.measurements().get(k), stored.of(observable, k));
      }
    }
    return List.copyOf(names.values());
  }
}
