package org.latdiff.theory.internal.formula;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.latdiff.BadInputException;
import org.latdiff.formula.internal.Parser;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Observable;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/**
 * A theory as its user writes it, on no lattice yet.
 *
 * @param components of each vector, and 1 for the other fields
 * @param action the density, whose sum over the sites is S
 * @param couplings in the order of their names
 * @param observables the densities whose means over the sites are measured
 */
public record Definition(
    String name,
    Field field,
    int components,
    String action,
    Map<String, Double> couplings,
    Map<String, String> observables) {
  /** What formulas call the field. */
  public static final String PHI = "phi";

  /** The most couplings, and the most observables. */
  public static final int MOST_NAMES = 100;

  /** What a field is made of. */
  public enum Field {
    REAL(Geometry.REAL_SITES),
    ANGLE(Geometry.ANGLE_SITES),
    VECTOR(Geometry.VECTOR_SITES),
    UNIT_VECTOR(Geometry.UNIT_VECTOR_SITES);

    private final Geometry geometry;

    Field(Geometry geometry) {
      this.geometry = geometry;
    }

    /** Where its numbers sit. */
    public Geometry geometry() {
      return geometry;
    }
  }

  /** Refuses names that formulas, flags or tables could not hold. */
  public Definition {
    if (!name.matches("[\\p{L}\\p{N}][^\\p{C}\\p{Zl}\\p{Zp}\"\\\\`]{0,63}")) {
      throw new BadInputException(
          "the name '"
              + shown(name)
              + "' does not suit a table; give up to 64 letters, digits and signs, as in"
              + " sine-gordon");
    }
    Require.inRange(
        "components", components, field == Field.UNIT_VECTOR ? 2 : 1, VectorSites.MOST_COMPONENTS);
    Require.inRange("the number of couplings", couplings.size(), 0, MOST_NAMES);
    Require.inRange("the number of observables", observables.size(), 0, MOST_NAMES);
    couplings.forEach(Definition::checkCoupling);
    observables.keySet().forEach(Definition::checkObservable);
    couplings = Collections.unmodifiableMap(new TreeMap<>(couplings));
    observables = Collections.unmodifiableMap(new LinkedHashMap<>(observables));
  }

  private static void checkCoupling(String name, double value) {
    if (name.equals(PHI) || !Parser.isFreeName(name)) {
      throw new BadInputException(
          "a coupling cannot be called '"
              + shown(name)
              + "'; give it a name of letters, digits and _ that is not phi, pi or a function's");
    }
    if (name.equals("lattice")) {
      throw new BadInputException(
          "a coupling cannot be called 'lattice', by which a scan varies the extents; rename it");
    }
    Require.finite(name, value);
  }

  private static void checkObservable(String name) {
    if (!name.matches("[\\p{L}_][\\p{L}\\p{Nd}_-]{0,63}")) {
      throw new BadInputException(
          "an observable cannot be called '"
              + shown(name)
              + "'; give it a name of letters, digits and _");
    }
    if (name.equals(Observable.ACTION_DENSITY.name())) {
      throw new BadInputException(
          "every theory has the observable " + name + " already; leave it out, or rename it");
    }
  }

  private static String shown(String name) {
    return Text.printable(name.length() > 70 ? name.substring(0, 70) + "..." : name);
  }

  /** The same with other values for some of its couplings, or a refusal of an unknown one. */
  public Definition with(Map<String, Double> values) {
    for (String given : values.keySet()) {
      if (!couplings.containsKey(given)) {
        throw new BadInputException(
            couplings.isEmpty()
                ? name + " has no couplings; leave out " + given + ", or list it under [couplings]"
                : Text.unknown(name + " coupling", given, couplings.keySet()));
      }
    }
    Map<String, Double> all = new TreeMap<>(couplings);
    all.putAll(values);
    return new Definition(name, field, components, action, all, observables);
  }

  /** All that stays the same when its couplings change. */
  public Map<String, String> withoutValues() {
    Map<String, String> entries = toml();
    entries.put("couplings", couplings.keySet().toString());
    return entries;
  }

  /** Its entries as TOML, each on one line, in which its formulas need no escapes. */
  public Map<String, String> toml() {
    Map<String, String> entries = new LinkedHashMap<>();
    entries.put("name", quoted(name));
    entries.put("field", quoted(Text.word(field)));
    if (field.geometry.hasComponents()) {
      entries.put("components", String.valueOf(components));
    }
    entries.put("action", quoted(oneLine(action)));
    if (!couplings.isEmpty()) {
      entries.put("couplings", table(couplings, String::valueOf));
    }
    if (!observables.isEmpty()) {
      entries.put("observables", table(observables, text -> quoted(oneLine(text))));
    }
    return entries;
  }

  /** As one inline table of TOML, which can stand in the place of a file's name. */
  public String inline() {
    return table(toml(), text -> text);
  }

  /** A formula with one space for each run of white space. */
  public static String oneLine(String formula) {
    return formula.strip().replaceAll("\\p{javaWhitespace}+", " ");
  }

  private static <T> String table(Map<String, T> entries, Function<T, String> value) {
    return entries.entrySet().stream()
        .map(
            entry ->
                (entry.getKey().matches("[\\w-]+") ? entry.getKey() : quoted(entry.getKey()))
                    + " = "
                    + value.apply(entry.getValue()))
        .collect(Collectors.joining(", ", "{", "}"));
  }

  private static String quoted(String text) {
    return '"' + text + '"';
  }
}
