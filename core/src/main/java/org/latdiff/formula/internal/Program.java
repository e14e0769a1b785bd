package org.latdiff.formula.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.latdiff.util.internal.Angles;

/**
 * Some nodes as a list of steps on numbered slots. The inputs come first, then the constants, and
 * the other slots are used again as soon as they are free. It never changes.
 */
public final class Program {
  /** Slot {@code out} becomes a function of slots a and b, and is neither of them. */
  public record Step(Op op, int out, int a, int b) {}

  private final List<Input> inputs = new ArrayList<>();
  private final List<Double> constants = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();
  private final List<Integer> outputs;
  private final int slots;

  /** The program that works out these nodes of one graph. */
  public Program(List<Node> roots) {
    List<Node> order = Node.inOrder(roots);
    Map<Node, Integer> places = new HashMap<>();
    Map<Node, Node> lastUse = new HashMap<>();
    for (Node node : order) {
      node.operands().forEach(operand -> lastUse.put(operand, node));
      if (node.op() == Op.INPUT) {
        places.put(node, places.size());
        inputs.add(node.input());
      }
    }
    roots.forEach(lastUse::remove);
    for (Node node : order.stream().filter(Node::isConstant).toList()) {
      places.put(node, places.size());
      constants.add(node.value());
    }
    int used = places.size();
    ToIntFunction<Node> place = node -> requireNonNull(places.get(node));
    Deque<Integer> free = new ArrayDeque<>();
    for (Node node : order.stream().filter(each -> !each.operands().isEmpty()).toList()) {
      int out = free.isEmpty() ? used++ : free.pop();
      places.put(node, out);
      steps.add(new Step(node.op(), out, place.applyAsInt(node.a()), place.applyAsInt(node.b())));
      for (Node operand : node.operands()) {
        if (!operand.operands().isEmpty() && lastUse.remove(operand, node)) {
          free.push(place.applyAsInt(operand));
        }
      }
    }
    this.slots = used;
    this.outputs = roots.stream().map(place::applyAsInt).toList();
  }

  /** What it reads, in the order of their slots. */
  public List<Input> inputs() {
    return Collections.unmodifiableList(inputs);
  }

  /** The values of the slots that follow the inputs. */
  public List<Double> constants() {
    return Collections.unmodifiableList(constants);
  }

  /** Its steps, in order. */
  public List<Step> steps() {
    return Collections.unmodifiableList(steps);
  }

  /** The slots in which the roots end up. */
  public List<Integer> outputs() {
    return outputs;
  }

  /** That of one root. */
  public int output(int root) {
    return outputs.get(root);
  }

  /** The number of slots. */
  public int slots() {
    return slots;
  }

  /** The values of the roots, given those of the {@link #inputs}. */
  public double[] values(double... given) {
    double[] values = Arrays.copyOf(given, slots);
    for (int i = 0; i < constants.size(); i++) {
      values[inputs.size() + i] = constants.get(i);
    }
    for (Step step : steps) {
      values[step.out] = step.op.apply(values[step.a], values[step.b]);
    }
    return outputs.stream().mapToDouble(slot -> values[slot]).toArray();
  }

  /** A column of so many numbers for each slot, with the constants filled in. */
  public double[][] columns(int length) {
    double[][] columns = new double[slots][length];
    for (int i = 0; i < constants.size(); i++) {
      Arrays.fill(columns[inputs.size() + i], constants.get(i));
    }
    return columns;
  }

  /** Runs on the first so many entries of {@link #columns} whose inputs are filled in. */
  public void run(double[][] columns, int count) {
    for (Step step : steps) {
      run(step.op, columns[step.a], columns[step.b], columns[step.out], count);
    }
  }

  /** Arithmetic has loops of its own, which the compiler turns into vector code. */
  private static void run(Op op, double[] a, double[] b, double[] out, int count) {
    switch (op) {
      case ADD -> {
        for (int i = 0; i < count; i++) {
          out[i] = a[i] + b[i];
        }
      }
      case SUBTRACT -> {
        for (int i = 0; i < count; i++) {
          out[i] = a[i] - b[i];
        }
      }
      case MULTIPLY -> {
        for (int i = 0; i < count; i++) {
          out[i] = a[i] * b[i];
        }
      }
      case DIVIDE -> {
        for (int i = 0; i < count; i++) {
          out[i] = a[i] / b[i];
        }
      }
      case SIN, COS -> {
        if (op == Op.SIN) {
          Angles.sines(a, out);
        } else {
          Angles.cosines(a, out);
        }
        // A rounding above 1 would make a NaN of sqrt(1 - cos(0)).
        for (int i = 0; i < count; i++) {
          out[i] = Math.max(-1, Math.min(1, out[i]));
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          out[i] = op.apply(a[i], b[i]);
        }
      }
    }
  }
}
