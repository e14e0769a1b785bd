package org.latdiff.theory.internal.local;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.formula.internal.Graph;
import org.latdiff.formula.internal.Input;
import org.latdiff.formula.internal.Node;
import org.latdiff.formula.internal.Op;
import org.latdiff.formula.internal.Polynomial;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.Torus;
import org.latdiff.theory.internal.sites.Offsets;

/**
 * All of an action that depends on the field x at one site. Terms that are linear in the neighbours
 * are multiplied out, so that neighbours with one factor are summed once, and the others stay as
 * they were typed. An angle counts as a unit vector of two components.
 */
public final class LocalAction {
  /** The name of the input that is x. */
  static final String OWN = "own";

  /** That of each input which is one of the {@link #sums}, by its index. */
  static final String SUM = "sum";

  /** With more, a sweep would cost more than a trajectory, and be slow to derive. */
  private static final int MOST_NODES = 4000;

  private final FieldSpace space;
  private final int components;
  private final Graph graph = new Graph();
  private final List<List<Input>> sums = new ArrayList<>();

  /** For each product of functions of x, the factor of each neighbour in its coefficient. */
  private final Map<List<Node>, Map<Input, Double>> linear = new LinkedHashMap<>();

  private final List<Node> guide;
  private final Node total;

  private LocalAction(Node density, FieldSpace space, int components) {
    this.space = space;
    this.components = components;
    Polynomial expanded = new Polynomial(Map.of());
    List<Node> others = new ArrayList<>();
    for (Map.Entry<Node, Double> term : Polynomial.summands(around(density)).entrySet()) {
      if (readsOwn(term.getKey())) {
        Polynomial parts = Polynomial.of(term.getKey());
        if (isSimple(parts)) {
          expanded = expanded.plus(term.getValue(), parts);
        } else {
          others.add(graph.times(term.getValue(), term.getKey()));
        }
      }
    }
    Node rest = graph.sum(others);
    Map<List<Node>, Node> coefficients = coefficients(expanded);
    this.guide =
        IntStream.range(0, components).mapToObj(a -> guide(a, coefficients, rest)).toList();
    this.total =
        graph.add(
            graph.copy(rest, read -> isOwn(read) ? graph.input(read) : sum(List.of(read))),
            horner(coefficients));
  }

  /**
   * That of a density whose offsets are as short as the lattice allows; or nothing, if it is too
   * large, or has angles outside sines and cosines.
   */
  public static Optional<LocalAction> of(Node density, FieldSpace space) {
    boolean angles = space instanceof Torus;
    int components = angles ? 2 : space.size() / space.lattice().volume();
    return (angles ? Lowering.asUnitVectors(density) : Optional.of(density))
        .filter(
            node ->
                (long) Node.inOrder(List.of(node)).size() * offsets(node.inputs()).size()
                    <= MOST_NODES)
        .map(node -> new LocalAction(node, space, components));
  }

  private static List<List<Integer>> offsets(List<Input> reads) {
    return reads.stream().map(Input::indices).distinct().toList();
  }

  /** The sum of the densities that read the site. */
  private Node around(Node density) {
    List<Node> copies = new ArrayList<>();
    for (List<Integer> from : offsets(density.inputs())) {
      copies.add(
          graph.copy(
              density,
              read ->
                  graph.input(
                      read.indices().equals(from)
                          ? own(read.component())
                          : new Input(
                              read.name(),
                              Offsets.between(space.lattice(), from, read.indices()),
                              read.component()))));
    }
    return graph.sum(copies);
  }

  static Input own(int component) {
    return new Input(OWN, List.of(), component);
  }

  private static boolean isOwn(Input input) {
    return input.name().equals(OWN);
  }

  private static boolean readsOwn(Node node) {
    return node.inputs().stream().anyMatch(LocalAction::isOwn);
  }

  private static List<Node> ofNeighbours(List<Node> atoms) {
    return atoms.stream()
        .filter(atom -> !atom.inputs().stream().allMatch(LocalAction::isOwn))
        .toList();
  }

  /** Powers of a vector's length are shorter as they stand. */
  private boolean isSimple(Polynomial parts) {
    return (components == 1 || parts.degree() <= 2)
        && parts.terms().keySet().stream()
            .filter(atoms -> atoms.stream().anyMatch(LocalAction::readsOwn))
            .map(LocalAction::ofNeighbours)
            .allMatch(far -> far.isEmpty() || (far.size() == 1 && far.get(0).op() == Op.INPUT));
  }

  /** Of each product of functions of x. */
  private Map<List<Node>, Node> coefficients(Polynomial expanded) {
    Map<List<Node>, Node> coefficients = new LinkedHashMap<>();
    expanded
        .terms()
        .forEach(
            (atoms, factor) -> {
              List<Node> near = atoms.stream().filter(LocalAction::readsOwn).toList();
              if (near.size() == atoms.size() && !near.isEmpty()) {
                coefficients.put(near, graph.constant(factor));
              } else if (!near.isEmpty()) {
                linear
                    .computeIfAbsent(near, key -> new LinkedHashMap<>())
                    .put(ofNeighbours(atoms).get(0).input(), factor);
              }
            });
    linear.forEach(
        (near, factors) ->
            factors.keySet().stream()
                .collect(
                    Collectors.groupingBy(factors::get, LinkedHashMap::new, Collectors.toList()))
                .forEach(
                    (factor, reads) ->
                        coefficients.merge(near, graph.times(factor, sum(reads)), graph::add)));
    return coefficients;
  }

  private Node sum(List<Input> reads) {
    if (!sums.contains(reads)) {
      sums.add(reads);
    }
    return graph.input(new Input(SUM, List.of(sums.indexOf(reads)), 0));
  }

  /** Takes the first atom out of all products that have it, again and again. */
  private Node horner(Map<List<Node>, Node> coefficients) {
    Map<Node, Map<List<Node>, Node>> byFirst = new LinkedHashMap<>();
    coefficients.forEach(
        (atoms, coefficient) -> {
          if (!atoms.isEmpty()) {
            byFirst
                .computeIfAbsent(atoms.get(0), key -> new LinkedHashMap<>())
                .put(atoms.subList(1, atoms.size()), coefficient);
          }
        });
    Node sum = coefficients.getOrDefault(List.of(), graph.constant(0));
    for (Map.Entry<Node, Map<List<Node>, Node>> group : byFirst.entrySet()) {
      sum = graph.add(sum, graph.multiply(horner(group.getValue()), group.getKey()));
    }
    return sum;
  }

  private Node guide(int component, Map<List<Node>, Node> coefficients, Node rest) {
    List<Node> x = List.of(graph.input(own(component)));
    List<Input> others =
        rest.inputs().stream()
            .filter(read -> !isOwn(read) && read.component() == component)
            .toList();
    return linear.containsKey(x) || others.isEmpty()
        ? coefficients.getOrDefault(x, graph.constant(0))
        : sum(others);
  }

  FieldSpace space() {
    return space;
  }

  int components() {
    return components;
  }

  /** The neighbours that are added up in each of its inputs other than x. */
  List<List<Input>> sums() {
    return sums;
  }

  /** The offsets of all those. */
  List<List<Integer>> neighbours() {
    return offsets(sums.stream().flatMap(List::stream).toList());
  }

  /**
   * A vector that does not depend on x, and tells where x is likely to be: the coefficient of x, or
   * failing that, the sum of the neighbours.
   */
  List<Node> guide(Graph into) {
    return guide.stream().map(node -> into.copy(node, into::input)).toList();
  }

  /** Whether x does not matter. */
  boolean isConstant() {
    return total.isConstant();
  }

  /** Its value at any x, up to what does not depend on x, in operations that lanes have. */
  Node at(Graph into, List<Node> x) {
    return into.copy(
        total,
        input -> isOwn(input) ? x.get(input.component()) : into.input(input),
        (node, a, b) -> Lowering.elementary(into, node.op(), a, b));
  }
}
