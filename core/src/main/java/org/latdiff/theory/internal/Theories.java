package org.latdiff.theory.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.TheoryCheck;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/** Theories by name, for files and the command line. */
public final class Theories {

  private Theories() {}

  /** The names that {@link #create} knows. */
  public static Set<String> names() {
    return Registry.examples().keySet();
  }

  /** Any one theory of this name, or a refusal. */
  public static Theory example(String name) {
    Theory example = Registry.examples().get(name);
    if (example == null) {
      throw new BadInputException(
          Text.unknown("theory", name, names())
              + ", or a .toml file, or put your own on LATDIFF_CLASSPATH");
    }
    return example;
  }

  /** The named theory, given exactly its couplings. A lattice with no axes stands for none. */
  public static Theory create(String name, Lattice lattice, Map<String, Double> couplings) {
    Theory example = example(name);
    checkCouplings(example, couplings);
    if (example.lattice().dimension() > 0 && lattice.dimension() == 0) {
      throw new BadInputException(name + " needs a lattice; give one such as 8x8");
    }
    return example.with(lattice, couplings);
  }

  /** Those of a theory, if it has vectors. */
  public static Optional<Integer> components(Theory theory) {
    return Optional.of(theory.components()).filter(unused -> theory.geometry().hasComponents());
  }

  /** Refuses couplings that are not exactly those of a theory. */
  public static void checkCouplings(Theory example, Map<String, Double> couplings) {
    Set<String> own = example.couplings().keySet();
    for (Map.Entry<String, Double> given : couplings.entrySet()) {
      if (!own.contains(given.getKey())) {
        throw new BadInputException(
            Text.unknown(example.name() + " coupling", given.getKey(), own));
      }
      Require.finite(given.getKey(), given.getValue());
    }
    for (String wanted : own) {
      if (!couplings.containsKey(wanted)) {
        throw new BadInputException(
            Text.format(
                "%s has no value for %s; give %s",
                example.name(), wanted, String.join(" and ", own)));
      }
    }
  }

  /** One of the couplings given to {@link Theory#with}. */
  public static double coupling(Map<String, Double> couplings, String name) {
    Double value = couplings.get(name);
    if (value == null) {
      throw new BadInputException("the couplings have no value for " + name + "; give one");
    }
    return value;
  }

  /**
   * Refuses a user's theory that fails its checks, since a false symmetry would bias HMC unseen.
   */
  public static void requireSound(Theory theory) {
    List<String> problems = Registry.isBuiltIn(theory) ? List.of() : TheoryCheck.problems(theory);
    if (!problems.isEmpty()) {
      throw new BadInputException(theory.name() + " fails its checks: " + problems.get(0));
    }
  }

  /** Whether two theories have the same name, lattice, couplings and action. */
  public static boolean same(Theory a, Theory b) {
    return describe(a).equals(describe(b))
        && Spaces.of(a).equals(Spaces.of(b))
        && Fingerprint.of(a).fits(b)
        && Fingerprint.of(b).fits(a);
  }

  /** Whether two theories are the same but for their extents and the values of their couplings. */
  public static boolean differOnlyInPoint(Theory a, Theory b) {
    return a.name().equals(b.name())
        && a.lattice().dimension() == b.lattice().dimension()
        && a.couplings().keySet().equals(b.couplings().keySet())
        && same(a.with(b.lattice(), b.couplings()), b);
  }

  /** Such as {@code phi4 on 8x8, kappa = 0.67, lambda = 0.5}. */
  public static String describe(Theory theory) {
    StringJoiner text = new StringJoiner(", ");
    text.add(
        theory.name()
            + components(theory).map(n -> " with " + n + " components").orElse("")
            + (theory.lattice().dimension() == 0 ? "" : " on " + theory.lattice()));
    theory.couplings().forEach((name, value) -> text.add(name + " = " + Text.number(value)));
    return text.toString();
  }

  /** The same for a refusal, which must say so if a name stands for two actions. */
  public static String describeAgainst(Theory theory, Theory other) {
    boolean onlyNamedAlike =
        theory.name().equals(other.name())
            && theory.lattice().dimension() == other.lattice().dimension()
            && !differOnlyInPoint(other, theory);
    return describe(theory) + (onlyNamedAlike ? " with another action of that name" : "");
  }

  /** Some observables, and then the entries of some correlators. */
  public static List<Observable> flattened(
      List<Observable> observables, List<Correlator> correlators) {
    return Stream.concat(
            observables.stream(),
            correlators.stream().flatMap(correlator -> correlator.entries().stream()))
        .toList();
  }
}
