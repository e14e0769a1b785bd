package org.latdiff.theory.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.latdiff.BadInputException;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Text;

/** An example of each theory by its name, from which {@link Theory#with} makes the others. */
public final class Registry {
  /** A theory of which latdiff knows the fields alone. Files describe it, and need no example. */
  public interface OutsideAction {}

  /** A theory that its files carry whole, so that its name need not be its own. */
  public interface Carried {}

  static final List<BuiltIn> BUILT_IN =
      ServiceLoader.load(BuiltIn.class, BuiltIn.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .sorted(Comparator.comparing(own -> own.example().name()))
          .toList();

  private static final Map<String, Theory> EXAMPLES =
      new TreeMap<>(
          BUILT_IN.stream()
              .map(BuiltIn::example)
              .collect(Collectors.toMap(Theory::name, theory -> theory)));

  private static boolean servicesLoaded;

  private Registry() {}

  /** Whether the theory comes with latdiff, whatever it calls itself. */
  public static boolean isBuiltIn(Theory theory) {
    return BUILT_IN.stream().anyMatch(own -> own.example().getClass() == theory.getClass());
  }

  /** Whether a theory of this name comes with latdiff. */
  public static boolean isBuiltIn(String name) {
    return BUILT_IN.stream().anyMatch(own -> own.example().name().equals(name));
  }

  /**
   * Makes a theory known by its name, which no other class may have. The latest example of a class
   * prevails.
   */
  public static synchronized void register(Theory example) {
    if (example instanceof Carried) {
      return;
    }
    Theory known = EXAMPLES.getOrDefault(example.name(), example);
    if (known.getClass() != example.getClass()) {
      throw new BadInputException(
          Text.format(
              "%s and %s both have the name '%s'; rename one",
              known.getClass().getName(), example.getClass().getName(), example.name()));
    }
    if (!isBuiltIn(example) && !(example instanceof OutsideAction)) {
      EXAMPLES.put(example.name(), example);
    }
  }

  static synchronized Map<String, Theory> examples() {
    if (!servicesLoaded) {
      try {
        // What a program has registered prevails over a constructor of no arguments.
        List<Theory> registered = List.copyOf(EXAMPLES.values());
        ServiceLoader.load(Theory.class).forEach(Registry::register);
        registered.forEach(Registry::register);
      } catch (ServiceConfigurationError e) {
        throw new BadInputException(
            "cannot load a theory ("
                + e.getMessage()
                + "); it needs a public class on the class path, with a public constructor of no"
                + " arguments",
            e);
      }
      servicesLoaded = true;
    }
    return new TreeMap<>(EXAMPLES);
  }
}
