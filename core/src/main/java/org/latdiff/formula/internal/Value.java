package org.latdiff.formula.internal;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Text;

/** What a part of a formula stands for: a number, or the components of a vector. */
public record Value(List<Node> parts, boolean isVector) {
  /** A number. */
  public static Value of(Node number) {
    return new Value(List.of(number), false);
  }

  /** The same function of every component. */
  Value map(UnaryOperator<Node> function) {
    return new Value(parts.stream().map(function).toList(), isVector);
  }

  /** The node of a number, or the refusal of a vector by that which cannot take one. */
  Node number(String taker) {
    if (isVector) {
      throw new BadInputException(
          taker + " needs a number, and this is a vector; make a number of it with dot(a, b)");
    }
    return parts.get(0);
  }

  /** Vectors add to vectors, and are multiplied or divided by numbers. */
  Value combine(Graph graph, Op op, Value other) {
    if (op == Op.ADD || op == Op.SUBTRACT) {
      if (isVector != other.isVector) {
        throw new BadInputException(
            "a vector and a number cannot be added; make a number of the vector with dot(a, b)");
      }
      return new Value(pairs(graph, op, other), isVector);
    }
    if (op == Op.MULTIPLY && !isVector) {
      return other.map(part -> graph.multiply(parts.get(0), part));
    }
    if (op == Op.POWER) {
      return of(graph.power(number("^"), other.number("^")));
    }
    Node factor = other.number(op == Op.MULTIPLY ? "* after a vector" : "/");
    return map(part -> graph.apply(op, part, factor));
  }

  Value dot(Graph graph, Value other) {
    if (isVector != other.isVector) {
      throw new BadInputException("dot has a vector and a number; multiply those with *");
    }
    return of(graph.sum(pairs(graph, Op.MULTIPLY, other)));
  }

  Value component(List<Integer> indices) {
    if (!isVector) {
      throw new BadInputException("this is a number, which has no components; leave [ ] out");
    }
    if (indices.size() != 1 || indices.get(0) < 0 || indices.get(0) >= parts.size()) {
      throw new BadInputException(
          "the vector has no component " + indices + "; give one from 0 to " + (parts.size() - 1));
    }
    return of(parts.get(indices.get(0)));
  }

  private List<Node> pairs(Graph graph, Op op, Value other) {
    if (parts.size() != other.parts.size()) {
      throw new BadInputException(
          Text.format(
              "the vectors have %d and %d components; give both the same number",
              parts.size(), other.parts.size()));
    }
    return IntStream.range(0, parts.size())
        .mapToObj(i -> graph.apply(op, parts.get(i), other.parts.get(i)))
        .toList();
  }
}
