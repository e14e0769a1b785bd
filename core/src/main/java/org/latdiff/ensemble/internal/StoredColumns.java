package org.latdiff.ensemble.internal;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;

/**
 * The table that stands in for the fields of an ensemble that does not keep them: every measurement
 * of its theory, and S.
 *
 * <p>Users name their observables freely, so a name alone does not say what a column holds.
 * Measurements that would share one are told apart by their values on a few fixed fields.
 */
public final class StoredColumns {
  private static final String ACTION = "action";
  private static final Measurement S = Theory::action;
  private static final int PROBES = 3;

  private final Theory theory;
  private final Map<String, Measurement> columns = new LinkedHashMap<>();
  private final Map<String, String> shared = new HashMap<>();

  /** The columns of this theory. */
  public StoredColumns(Theory theory) {
    this.theory = theory;
    for (Observable observable : theory.observables()) {
      for (int k = 0; k < observable.measurements().size(); k++) {
        // In format 1 a name belongs to the last observable that has it.
        Measurement displaced =
            columns.put(usualName(observable, k), observable.measurements().get(k));
        if (displaced != null) {
          columns.putIfAbsent(find(usualName(observable, k), displaced), displaced);
        }
      }
    }
    columns.putIfAbsent(action(), S);
    for (Observable entry : Theories.flattened(List.of(), theory.correlators())) {
      for (int k = 0; k < entry.measurements().size(); k++) {
        share(usualName(entry, k), entry.measurements().get(k));
      }
    }
  }

  /** The entries of correlators use the same few measurements many times, and each is kept once. */
  private void share(String name, Measurement measurement) {
    String holder =
        columns.entrySet().stream()
            .filter(column -> column.getValue().equals(measurement))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElseGet(() -> find(name, measurement));
    columns.putIfAbsent(holder, measurement);
    shared.put(name, holder);
  }

  /** The measurements by name, in the order of the table. */
  public Map<String, Measurement> all() {
    return Collections.unmodifiableMap(columns);
  }

  /** The name of the column that holds S. */
  public String action() {
    return find(ACTION, S);
  }

  /** The name of the column that holds a measurement, or if none does, a name that is not taken. */
  public String of(Observable observable, int measurement) {
    String name = usualName(observable, measurement);
    return find(shared.getOrDefault(name, name), observable.measurements().get(measurement));
  }

  private static String usualName(Observable observable, int measurement) {
    return observable.name()
        + (observable.measurements().size() == 1 ? "" : "[" + measurement + "]");
  }

  private String find(String name, Measurement wanted) {
    Measurement holder = columns.get(name);
    return holder == null || agree(holder, wanted) ? name : find(name + "_", wanted);
  }

  /** A theory may make its observables anew each time, so identity is not enough. */
  private boolean agree(Measurement one, Measurement other) {
    return one.equals(other)
        || IntStream.range(0, PROBES)
            .allMatch(
                probe -> {
                  double[] field = Spaces.probe(theory, probe);
                  double a = one.of(theory, field);
                  double b = other.of(theory, field);
                  return Double.compare(a, b) == 0 || Math.abs(a - b) < 1e-10 * Math.abs(a);
                });
  }
}
