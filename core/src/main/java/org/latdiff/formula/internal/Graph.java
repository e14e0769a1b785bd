package org.latdiff.formula.internal;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Makes nodes, on one thread. It makes each only once, works out what is constant, and drops zeros
 * and ones, so that a term whose coupling is 0 is gone.
 */
public final class Graph {
  /** Whole powers up to this become products. */
  private static final int MOST_FACTORS = 64;

  private final Map<Object, Node> known = new HashMap<>();

  /** An empty one. */
  public Graph() {}

  /** The number of nodes made so far. */
  public int size() {
    return known.size();
  }

  /** A number. */
  public Node constant(double value) {
    return known.computeIfAbsent(
        value + 0.0, key -> new Node(size(), Op.CONSTANT, List.of(), value + 0.0, null));
  }

  /** A number that is given later. */
  public Node input(Input input) {
    return known.computeIfAbsent(input, key -> new Node(size(), Op.INPUT, List.of(), 0, input));
  }

  /** a + b. */
  public Node add(Node a, Node b) {
    return a.is(0) ? b : b.is(0) ? a : commuting(Op.ADD, a, b);
  }

  /** a − b. */
  public Node subtract(Node a, Node b) {
    return b.is(0) ? a : a.is(0) ? times(-1, b) : make(Op.SUBTRACT, List.of(a, b));
  }

  /** a b. */
  public Node multiply(Node a, Node b) {
    if (a.isConstant() != b.isConstant() && (a.is(0) || b.is(0))) {
      return constant(0);
    }
    return a.is(1) ? b : b.is(1) ? a : commuting(Op.MULTIPLY, a, b);
  }

  /** A multiple of a. */
  public Node times(double factor, Node a) {
    return multiply(constant(factor), a);
  }

  /** a / b. */
  public Node divide(Node a, Node b) {
    return b.is(1) || (a.is(0) && !b.isConstant()) ? a : make(Op.DIVIDE, List.of(a, b));
  }

  /** a to the power b. */
  public Node power(Node a, Node b) {
    if (b.is(0.5)) {
      return call(Op.SQRT, a);
    }
    int whole = (int) b.value();
    if (!b.is(whole) || whole < -MOST_FACTORS || whole > MOST_FACTORS) {
      return make(Op.POWER, List.of(a, b));
    }
    Node product = constant(1);
    for (int bit = Integer.highestOneBit(Math.abs(whole)); bit > 0; bit /= 2) {
      product = multiply(product, product);
      product = (Math.abs(whole) & bit) == 0 ? product : multiply(product, a);
    }
    return whole < 0 ? divide(constant(1), product) : product;
  }

  /** A function of one number. */
  public Node call(Op function, Node a) {
    return make(function, List.of(a));
  }

  /** Any operation. A function of one number ignores b. */
  public Node apply(Op op, Node a, Node b) {
    return switch (op) {
      case ADD -> add(a, b);
      case SUBTRACT -> subtract(a, b);
      case MULTIPLY -> multiply(a, b);
      case DIVIDE -> divide(a, b);
      case POWER -> power(a, b);
      default -> call(op, a);
    };
  }

  /** The sum of any number of nodes. */
  public Node sum(List<Node> terms) {
    return terms.stream().reduce(constant(0), this::add);
  }

  /** How an operation is made again, given the copies of its operands. */
  @FunctionalInterface
  public interface Rule {
    /** The copy of a node. For a function of one number, b is a. */
    Node copy(Node original, Node a, Node b);
  }

  /** A node of any graph, made again in this one with something else in place of each input. */
  public Node copy(Node root, Function<Input, Node> replacement) {
    return copy(root, replacement, (node, a, b) -> apply(node.op(), a, b));
  }

  /** The same with a rule for the operations. */
  public Node copy(Node root, Function<Input, Node> replacement, Rule rule) {
    Map<Node, Node> copies = new HashMap<>();
    for (Node node : Node.inOrder(List.of(root))) {
      copies.put(
          node,
          switch (node.op()) {
            case CONSTANT -> constant(node.value());
            case INPUT -> replacement.apply(node.input());
            default ->
                rule.copy(
                    node,
                    requireNonNull(copies.get(node.a())),
                    requireNonNull(copies.get(node.b())));
          });
    }
    return requireNonNull(copies.get(root));
  }

  /** The derivatives of a node of this graph by some inputs, in one backward pass. */
  public List<Node> gradient(Node root, List<Input> inputs) {
    Map<Node, Node> slopes = new HashMap<>(Map.of(root, constant(1)));
    List<Node> order = Node.inOrder(List.of(root));
    for (int i = order.size() - 1; i >= 0; i--) {
      Node node = order.get(i);
      Node slope = slopes.getOrDefault(node, constant(0));
      for (int k = 0; k < node.operands().size(); k++) {
        Node operand = node.operands().get(k);
        if (!operand.isConstant()) {
          slopes.merge(operand, multiply(slope, partial(node, k == 0)), this::add);
        }
      }
    }
    return inputs.stream().map(input -> slopes.getOrDefault(input(input), constant(0))).toList();
  }

  /** The derivative of a node by its first operand, or else by its second. */
  private Node partial(Node node, boolean first) {
    Node a = node.a();
    Node b = node.b();
    Node one = constant(1);
    return switch (node.op()) {
      case CONSTANT, INPUT, SIGN -> constant(0);
      case ADD -> one;
      case SUBTRACT -> constant(first ? 1 : -1);
      case MULTIPLY -> first ? b : a;
      case DIVIDE -> first ? divide(one, b) : times(-1, divide(node, b));
      case POWER ->
          first ? multiply(b, power(a, subtract(b, one))) : multiply(node, call(Op.LOG, a));
      case EXP -> node;
      case LOG -> divide(one, a);
      case SQRT -> divide(constant(0.5), node);
      case SIN -> call(Op.COS, a);
      case COS -> times(-1, call(Op.SIN, a));
      case TAN -> add(one, multiply(node, node));
      case SINH -> call(Op.COSH, a);
      case COSH -> call(Op.SINH, a);
      case TANH -> subtract(one, multiply(node, node));
      case ASIN -> divide(one, call(Op.SQRT, subtract(one, multiply(a, a))));
      case ACOS -> divide(constant(-1), call(Op.SQRT, subtract(one, multiply(a, a))));
      case ATAN -> divide(one, add(one, multiply(a, a)));
      case ASINH -> divide(one, call(Op.SQRT, add(multiply(a, a), one)));
      case ACOSH -> divide(one, call(Op.SQRT, subtract(multiply(a, a), one)));
      case ATANH -> divide(one, subtract(one, multiply(a, a)));
      case ABS -> call(Op.SIGN, a);
    };
  }

  private Node commuting(Op op, Node a, Node b) {
    return make(op, a.number() <= b.number() ? List.of(a, b) : List.of(b, a));
  }

  private Node make(Op op, List<Node> operands) {
    if (operands.stream().allMatch(Node::isConstant)) {
      return constant(op.apply(operands.get(0).value(), operands.get(operands.size() - 1).value()));
    }
    return known.computeIfAbsent(
        List.of(op, operands), key -> new Node(size(), op, operands, 0, null));
  }
}
