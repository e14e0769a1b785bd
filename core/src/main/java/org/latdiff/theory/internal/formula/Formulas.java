package org.latdiff.theory.internal.formula;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.formula.internal.Graph;
import org.latdiff.formula.internal.Input;
import org.latdiff.formula.internal.Meaning;
import org.latdiff.formula.internal.Node;
import org.latdiff.formula.internal.Parser;
import org.latdiff.formula.internal.Value;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Text;

/** The formulas of a definition, parsed. They hold for any couplings and any extents. */
final class Formulas {
  static final int MOST_AXES = 4;

  /** The largest step of an offset along one axis. */
  private static final int MOST_REACH = 64;

  /** The most different offsets, each of which needs a table of the sites. */
  private static final int MOST_OFFSETS = 256;

  private final Definition definition;
  private final Node action;
  private final Map<String, Node> observables = new LinkedHashMap<>();
  private final Set<List<Integer>> seen = new HashSet<>();

  /** The length of every offset, or 0 if there is none. */
  private int axes;

  Formulas(Definition definition) {
    this.definition = definition;
    Map<String, Meaning> names = new LinkedHashMap<>();
    names.put(Definition.PHI, (graph, name, offset) -> field(graph, offset));
    definition.couplings().keySet().forEach(name -> names.put(name, Meaning.number()));
    this.action = Parser.parse("action", definition.action(), names);
    definition
        .observables()
        .forEach(
            (name, text) -> observables.put(name, Parser.parse("observable " + name, text, names)));
  }

  private Value field(Graph graph, List<Integer> offset) {
    boolean isVector = definition.field().geometry().hasComponents();
    if (offset.size() > MOST_AXES || (!offset.isEmpty() && axes > 0 && offset.size() != axes)) {
      throw new BadInputException(
          Text.format(
              "this offset has %s, and %s; give one number for each axis of the lattice%s",
              axes(offset.size()),
              axes > 0 ? "an earlier one has " + axes : "a lattice has up to " + MOST_AXES,
              componentHint()));
    }
    seen.add(offset);
    if (offset.stream().anyMatch(step -> Math.abs(step) > MOST_REACH)
        || seen.size() > MOST_OFFSETS) {
      throw new BadInputException(
          Text.format(
              "the formula reads too far; keep to %d different offsets, of up to %d sites along"
                  + " each axis",
              MOST_OFFSETS, MOST_REACH));
    }
    axes = Math.max(axes, offset.size());
    return new Value(
        IntStream.range(0, definition.components())
            .mapToObj(a -> graph.input(new Input(Definition.PHI, offset, a)))
            .toList(),
        isVector);
  }

  private static String axes(int count) {
    return count + (count == 1 ? " axis" : " axes");
  }

  private String componentHint() {
    return definition.field().geometry().hasComponents()
        ? " (a component follows the offset, as in phi[0,0][2])"
        : "";
  }

  /** Refuses a lattice that the offsets do not fit. */
  void check(Lattice lattice) {
    String such = "8" + "x8".repeat(usualAxes() - 1);
    if (lattice.dimension() == 0) {
      throw new BadInputException(
          definition.name() + " needs a `lattice`; give one such as " + such);
    }
    if (axes == 0 ? lattice.dimension() > MOST_AXES : lattice.dimension() != axes) {
      throw new BadInputException(
          Text.format(
              "the lattice %s has %s, and %s; give a `lattice` such as %s, or one number for each"
                  + " axis in every offset%s",
              lattice,
              axes(lattice.dimension()),
              axes == 0
                  ? "a formula takes up to " + MOST_AXES
                  : "the offsets of " + definition.name() + " have " + axes,
              such,
              componentHint()));
    }
  }

  /** Those of the offsets, or if there are none, 2. */
  int usualAxes() {
    return axes == 0 ? 2 : axes;
  }

  /** That which they were parsed from. */
  Definition definition() {
    return definition;
  }

  Node action() {
    return action;
  }

  Map<String, Node> observables() {
    return observables;
  }
}
