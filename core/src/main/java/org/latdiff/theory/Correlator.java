package org.latdiff.theory;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.theory.internal.CoshMass;

/**
 * A row of observables, such as one for each separation in time. They are measured together with a
 * theory's others.
 */
public final class Correlator {
  private final String name;
  private final List<Observable> entries;

  private Correlator(String name, List<Observable> entries) {
    this.name = name;
    this.entries = entries;
  }

  /** Of these entries, in order. Their own names do not matter. */
  public static Correlator of(String name, List<Observable> entries) {
    return new Correlator(
        name,
        IntStream.range(0, entries.size())
            .mapToObj(
                t ->
                    Observable.derived(
                        name + "(" + t + ")", entries.get(t).measurements(), entries.get(t)::value))
            .toList());
  }

  /**
   * The effective mass of this correlator, whose T entries must span one period of time. Its entry
   * t, for t + 1 up to T/2, is the m for which cosh m (T/2 − t) falls from t to t + 1 as the
   * correlator does.
   */
  public Correlator effectiveMass(String massName) {
    return of(massName, IntStream.range(0, entries.size() / 2).mapToObj(this::massAt).toList());
  }

  private Observable massAt(int t) {
    Observable here = entries.get(t);
    Observable next = entries.get(t + 1);
    int split = here.measurements().size();
    double distance = entries.size() / 2.0 - t;
    return Observable.derived(
        "",
        Stream.concat(here.measurements().stream(), next.measurements().stream()).toList(),
        (theory, means) ->
            CoshMass.through(
                here.value(theory, Arrays.copyOf(means, split)),
                next.value(theory, Arrays.copyOfRange(means, split, means.length)),
                distance,
                distance - 1));
  }

  /** The name in tables and JSON. */
  public String name() {
    return name;
  }

  /** Its entries, of which entry t has the name {@code NAME(t)}. */
  public List<Observable> entries() {
    return entries;
  }

  @Override
  public String toString() {
    return name;
  }
}
