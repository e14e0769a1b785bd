package org.latdiff.theory.internal.local;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.formula.internal.Graph;
import org.latdiff.formula.internal.Input;
import org.latdiff.formula.internal.Node;
import org.latdiff.formula.internal.Op;
import org.latdiff.formula.internal.Polynomial;

/** Rewrites a density in what rows of lanes can do. */
final class Lowering {
  private static final String ANGLE = "angle";

  /** The largest multiple of an angle that becomes a product of phases. */
  private static final int MOST_TURNS = 12;

  private Lowering() {}

  /**
   * With the cosine and sine of each angle as the two components of a unit vector; or nothing,
   * unless each angle stands in a sine or a cosine, with a whole factor.
   */
  static Optional<Node> asUnitVectors(Node density) {
    Graph graph = new Graph();
    Node root =
        graph.copy(
            density,
            input -> graph.input(new Input(ANGLE, input.indices(), 0)),
            (node, a, b) ->
                (node.op() == Op.COS || node.op() == Op.SIN
                        ? phase(graph, node.a())
                        : Optional.<List<Node>>empty())
                    .map(phase -> phase.get(node.op() == Op.COS ? 0 : 1))
                    .orElseGet(() -> graph.apply(node.op(), a, b)));
    return Optional.of(root)
        .filter(node -> node.inputs().stream().noneMatch(input -> input.name().equals(ANGLE)));
  }

  /** The real and imaginary parts of exp(i angle). */
  private static Optional<List<Node>> phase(Graph graph, Node angle) {
    List<Node> product = List.of(graph.constant(1), graph.constant(0));
    for (Map.Entry<Node, Double> term : Polynomial.summands(angle).entrySet()) {
      Node node = term.getKey();
      double factor = term.getValue();
      if (node.isConstant()) {
        double shift = factor * node.value();
        product =
            times(
                graph,
                product,
                graph.constant(StrictMath.cos(shift)),
                graph.constant(StrictMath.sin(shift)));
      } else if (node.op() == Op.INPUT
          && factor == Math.rint(factor)
          && Math.abs(factor) <= MOST_TURNS) {
        Input read = node.input();
        Node cos = graph.input(new Input(read.name(), read.indices(), 0));
        Node sin = graph.input(new Input(read.name(), read.indices(), 1));
        for (int turn = 0; turn < Math.abs(factor); turn++) {
          product = times(graph, product, cos, graph.times(Math.signum(factor), sin));
        }
      } else {
        return Optional.empty();
      }
    }
    return Optional.of(product);
  }

  private static List<Node> times(Graph graph, List<Node> z, Node re, Node im) {
    return List.of(
        graph.subtract(graph.multiply(z.get(0), re), graph.multiply(z.get(1), im)),
        graph.add(graph.multiply(z.get(0), im), graph.multiply(z.get(1), re)));
  }

  /** An operation, by way of exp, log, sin and cos where those will do. */
  static Node elementary(Graph graph, Op op, Node a, Node b) {
    Node one = graph.constant(1);
    return switch (op) {
      case POWER -> graph.call(Op.EXP, graph.multiply(b, graph.call(Op.LOG, a)));
      case TAN -> graph.divide(graph.call(Op.SIN, a), graph.call(Op.COS, a));
      case SINH, COSH -> {
        Node exp = graph.call(Op.EXP, a);
        yield graph.times(
            0.5, graph.apply(op == Op.COSH ? Op.ADD : Op.SUBTRACT, exp, graph.divide(one, exp)));
      }
      case TANH ->
          graph.subtract(
              one,
              graph.divide(
                  graph.constant(2), graph.add(graph.call(Op.EXP, graph.times(2, a)), one)));
      case DIVIDE -> b.isConstant() ? graph.times(1 / b.value(), a) : graph.divide(a, b);
      default -> graph.apply(op, a, b);
    };
  }
}
