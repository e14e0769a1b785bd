package org.latdiff.formula.internal;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One operation on earlier nodes. It never changes, and within a {@link Graph} two nodes that are
 * written alike are one object.
 */
public final class Node {
  private final int number;
  private final Op op;
  private final List<Node> operands;
  private final double value;
  private final @Nullable Input input;

  Node(int number, Op op, List<Node> operands, double value, @Nullable Input input) {
    this.number = number;
    this.op = op;
    this.operands = operands;
    this.value = value;
    this.input = input;
  }

  /** Some nodes of one graph and all that they are made from, each after its operands. */
  public static List<Node> inOrder(Collection<Node> roots) {
    Set<Node> seen = new HashSet<>(roots);
    Deque<Node> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      open.pop().operands.stream().filter(seen::add).forEach(open::push);
    }
    return seen.stream().sorted(Comparator.comparingInt(Node::number)).toList();
  }

  /** What it does. */
  public Op op() {
    return op;
  }

  /** None, one or two. */
  public List<Node> operands() {
    return operands;
  }

  /** The first operand. */
  public Node a() {
    return operands.get(0);
  }

  /** The last operand, which for a function of one number is the first. */
  public Node b() {
    return operands.get(operands.size() - 1);
  }

  /** Whether it is a number that is known already. */
  public boolean isConstant() {
    return op == Op.CONSTANT;
  }

  /** Whether it is this number. */
  public boolean is(double constant) {
    return isConstant() && value == constant;
  }

  /** That of a constant. */
  public double value() {
    return value;
  }

  /** That of an {@link Op#INPUT}. */
  public Input input() {
    return Objects.requireNonNull(input);
  }

  /** All that it reads, in a fixed order. */
  public List<Input> inputs() {
    return inOrder(List.of(this)).stream()
        .filter(node -> node.op == Op.INPUT)
        .map(Node::input)
        .toList();
  }

  int number() {
    return number;
  }
}
