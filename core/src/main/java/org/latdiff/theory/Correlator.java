package org.latdiff.theory;

import java.util.List;
import java.util.stream.IntStream;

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
