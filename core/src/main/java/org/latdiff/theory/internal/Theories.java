package org.latdiff.theory.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Text;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.U1;

/** Theories by name, for files and the command line. */
public final class Theories {
  private record Entry(
      List<String> couplings,
      boolean needsLattice,
      BiFunction<Lattice, double[], Theory> factory) {}

  private static final Map<String, Entry> KNOWN =
      new TreeMap<>(
          Map.of(
              "phi4",
              new Entry(List.of("kappa", "lambda"), true, (sites, c) -> Phi4.of(sites, c[0], c[1])),
              "u1",
              new Entry(List.of("beta"), true, (sites, c) -> U1.of(sites, c[0])),
              "toy",
              new Entry(
                  List.of("mass2", "lambda"), false, (sites, c) -> Toy.of(c[0], c[1]).on(sites))));

  private Theories() {}

  /** The names that {@link #create} knows. */
  public static Set<String> names() {
    return Collections.unmodifiableSet(KNOWN.keySet());
  }

  /** The named theory, given exactly its couplings. A lattice with no axes stands for none. */
  public static Theory create(String name, Lattice lattice, Map<String, Double> couplings) {
    Entry entry = KNOWN.get(name);
    if (entry == null) {
      throw new BadInputException(Text.unknown("theory", name, KNOWN.keySet()));
    }
    for (String given : couplings.keySet()) {
      if (!entry.couplings().contains(given)) {
        throw new BadInputException(Text.unknown(name + " coupling", given, entry.couplings()));
      }
    }
    double[] values = new double[entry.couplings().size()];
    for (int i = 0; i < values.length; i++) {
      Double value = couplings.get(entry.couplings().get(i));
      if (value == null) {
        throw new BadInputException(
            Text.format(
                "%s has no value for %s; give %s",
                name, entry.couplings().get(i), String.join(" and ", entry.couplings())));
      }
      values[i] = value;
    }
    if (entry.needsLattice() && lattice.dimension() == 0) {
      throw new BadInputException(name + " needs a lattice; give one such as 8x8");
    }
    return entry.factory().apply(lattice, values);
  }

  /** Whether two theories have the same name, lattice and couplings. */
  public static boolean same(Theory a, Theory b) {
    return describe(a).equals(describe(b));
  }

  /** Such as {@code phi4 on 8x8, kappa = 0.67, lambda = 0.5}. */
  public static String describe(Theory theory) {
    StringJoiner text = new StringJoiner(", ");
    text.add(theory.name() + (theory.lattice().dimension() == 0 ? "" : " on " + theory.lattice()));
    theory.couplings().forEach((name, value) -> text.add(name + " = " + Text.number(value)));
    return text.toString();
  }
}
