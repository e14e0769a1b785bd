package org.latdiff.formula.internal;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A node multiplied out, as far as that stays short. Its atoms are inputs, and whatever else is no
 * sum or product.
 *
 * @param terms the factor of each product of atoms, in a fixed order
 */
public record Polynomial(Map<List<Node>, Double> terms) {
  private static final int MOST_TERMS = 1024;
  private static final int MOST_DEGREE = 12;

  /** That of a node. */
  public static Polynomial of(Node root) {
    Map<Node, Polynomial> known = new HashMap<>();
    for (Node node : Node.inOrder(List.of(root))) {
      Polynomial atom = new Polynomial(Map.of(List.of(node), 1.0));
      known.put(
          node,
          node.isConstant()
              ? constant(node.value())
              : node.operands().isEmpty()
                  ? atom
                  : combined(
                          node,
                          requireNonNull(known.get(node.a())),
                          requireNonNull(known.get(node.b())))
                      .filter(Polynomial::isShort)
                      .orElse(atom));
    }
    return requireNonNull(known.get(root));
  }

  /** A node as a sum of others with constant factors, in which nothing is multiplied out. */
  public static Map<Node, Double> summands(Node root) {
    Map<Node, Double> factors = new HashMap<>(Map.of(root, 1.0));
    Map<Node, Double> summands = new LinkedHashMap<>();
    List<Node> order = Node.inOrder(List.of(root));
    for (int i = order.size() - 1; i >= 0; i--) {
      Node node = order.get(i);
      Op op = node.op();
      double factor = factors.getOrDefault(node, 0.0);
      if (op == Op.ADD || op == Op.SUBTRACT) {
        factors.merge(node.a(), factor, Double::sum);
        factors.merge(node.b(), op == Op.ADD ? factor : -factor, Double::sum);
      } else if (op == Op.MULTIPLY && node.a().isConstant()) {
        factors.merge(node.b(), factor * node.a().value(), Double::sum);
      } else if ((op == Op.MULTIPLY || op == Op.DIVIDE) && node.b().isConstant()) {
        factors.merge(node.a(), op.apply(factor, node.b().value()), Double::sum);
      } else if (factor != 0) {
        summands.put(node, factor);
      }
    }
    return summands;
  }

  private static Polynomial constant(double value) {
    return new Polynomial(Map.of(List.of(), value));
  }

  private static Optional<Polynomial> combined(Node node, Polynomial a, Polynomial b) {
    return switch (node.op()) {
      case ADD -> Optional.of(a.plus(1, b));
      case SUBTRACT -> Optional.of(a.plus(-1, b));
      case MULTIPLY ->
          a.terms.size() * b.terms.size() > MOST_TERMS ? Optional.empty() : Optional.of(a.times(b));
      case DIVIDE ->
          node.b().isConstant()
              ? Optional.of(a.times(constant(1 / node.b().value())))
              : Optional.empty();
      default -> Optional.empty();
    };
  }

  private boolean isShort() {
    return terms.size() <= MOST_TERMS && degree() <= MOST_DEGREE;
  }

  /** The most atoms in a product. */
  public int degree() {
    return terms.keySet().stream().mapToInt(List::size).max().orElse(0);
  }

  /** This and a multiple of another. */
  public Polynomial plus(double factor, Polynomial other) {
    Map<List<Node>, Double> sum = new LinkedHashMap<>(terms);
    other.terms.forEach((atoms, own) -> sum.merge(atoms, factor * own, Double::sum));
    sum.values().removeIf(value -> value == 0);
    return new Polynomial(sum);
  }

  private Polynomial times(Polynomial other) {
    Map<List<Node>, Double> product = new LinkedHashMap<>();
    terms.forEach(
        (left, a) ->
            other.terms.forEach(
                (right, b) ->
                    product.merge(
                        Stream.concat(left.stream(), right.stream())
                            .sorted(Comparator.comparingInt(Node::number))
                            .toList(),
                        a * b,
                        Double::sum)));
    return new Polynomial(product);
  }
}
