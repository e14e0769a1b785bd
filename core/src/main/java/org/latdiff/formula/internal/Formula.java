package org.latdiff.formula.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A formula that is ready to give its value and its gradient, on any thread. */
public final class Formula {
  private final Program program;

  private Formula(Node parsed) {
    Graph graph = new Graph();
    List<Input> inputs = parsed.inputs();
    inputs.forEach(graph::input);
    Node root = graph.copy(parsed, graph::input);
    this.program =
        new Program(Stream.concat(Stream.of(root), graph.gradient(root, inputs).stream()).toList());
  }

  /** See {@link Parser#parse}. */
  public static Formula parse(String label, String text, Map<String, Meaning> names) {
    return new Formula(Parser.parse(label, text, names));
  }

  /** The numbers that it reads. */
  public List<Input> inputs() {
    return program.inputs();
  }

  /** Its value, given those of its {@link #inputs}. */
  public double value(double... given) {
    return program.values(given)[0];
  }

  /** Its derivatives by its {@link #inputs}. */
  public double[] gradient(double... given) {
    return Arrays.copyOfRange(program.values(given), 1, 1 + given.length);
  }
}
