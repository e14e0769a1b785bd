package org.latdiff;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The finding of a check.
 *
 * @param code its kind, such as {@code heavy-tail}, which stays the same from release to release
 * @param text one line with the cause and what to do, in which settings stand in backticks
 * @param numbers the figures behind it, by name
 */
public record Warning(String code, Severity severity, String text, Map<String, Double> numbers)
    implements Serializable {
  /** What a warning means for the numbers. */
  public enum Severity {
    /** They stand. */
    NOTE,
    /** They may be wrong by more than their errors. */
    DOUBT
  }

  /** Takes a copy of the numbers. */
  public Warning {
    numbers = Collections.unmodifiableMap(new TreeMap<>(numbers));
  }

  /** A reason not to quote the numbers. */
  public static Warning doubt(String code, String text) {
    return new Warning(code, Severity.DOUBT, text, Map.of());
  }

  /** Something to know, which leaves the numbers as they are. */
  public static Warning note(String code, String text) {
    return new Warning(code, Severity.NOTE, text, Map.of());
  }

  /** Whether none of these casts doubt on the numbers. */
  public static boolean trusted(List<Warning> warnings) {
    return warnings.stream().noneMatch(Warning::isDoubt);
  }

  /** Whether this one does. */
  public boolean isDoubt() {
    return severity == Severity.DOUBT;
  }

  /** This warning with one more figure. */
  public Warning with(String name, double value) {
    Map<String, Double> more = new TreeMap<>(numbers);
    more.put(name, value);
    return new Warning(code, severity, text, more);
  }

  /** This warning, beginning with the name of what it concerns. */
  public Warning about(String subject) {
    return new Warning(code, severity, subject + ": " + text, numbers);
  }
}
