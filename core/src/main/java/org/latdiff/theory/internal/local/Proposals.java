package org.latdiff.theory.internal.local;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.formula.internal.Graph;
import org.latdiff.formula.internal.Input;
import org.latdiff.formula.internal.Node;
import org.latdiff.formula.internal.Op;
import org.latdiff.formula.internal.Program;

/**
 * Metropolis steps at one site, as programs that give the components of the trial and then the
 * change of action. Each proposal is as likely as the way back, so any numbers here leave a chain
 * exact, and poor ones cost only time.
 */
final class Proposals {
  /** The name of each input that is uniform in (0, 1). */
  static final String NOISE = "noise";

  private final LocalAction action;
  private final Graph graph = new Graph();
  private final List<Node> x;
  private int noises;

  private Proposals(LocalAction action) {
    this.action = action;
    this.x =
        IntStream.range(0, action.components())
            .mapToObj(a -> graph.input(LocalAction.own(a)))
            .toList();
  }

  /** A random step of about this size. */
  static Program step(LocalAction action, double width) {
    Proposals made = new Proposals(action);
    return made.to(
        action.space().isCompact() ? made.turned(width) : made.sum(made.x, 1, made.noise(width)));
  }

  /** The same about −x, which leads from one well to the other. */
  static Program jump(LocalAction action, double width) {
    Proposals made = new Proposals(action);
    return made.to(made.sum(made.noise(width), -1, made.x));
  }

  /** The mirror image in the axis of the guide, which leaves an isotropic action as it is. */
  static Program mirror(LocalAction action) {
    Proposals made = new Proposals(action);
    return made.to(made.mirrored(made.x, action.guide(made.graph)));
  }

  /** The reflection about the point shift + pull h / (1 + bend |h|), where h is the guide. */
  static Program reflection(LocalAction action, double[] shift, double pull, double bend) {
    Proposals made = new Proposals(action);
    return made.to(made.reflected(shift, pull, bend));
  }

  /** No step, but the guide. */
  static Program guide(LocalAction action) {
    return new Program(action.guide(new Graph()));
  }

  private Program to(List<Node> trial) {
    Node before = action.at(graph, x);
    Node loss = graph.subtract(action.at(graph, trial), before);
    return new Program(Stream.concat(trial.stream(), Stream.of(loss)).toList());
  }

  private List<Node> reflected(double[] shift, double pull, double bend) {
    List<Node> h = action.guide(graph);
    Node length = h.size() == 1 ? graph.call(Op.ABS, h.get(0)) : graph.call(Op.SQRT, dot(h, h));
    Node damping = graph.add(graph.times(bend, length), graph.constant(1));
    return each(
        a ->
            graph.add(
                graph.subtract(graph.times(2 * pull, graph.divide(h.get(a), damping)), x.get(a)),
                graph.constant(2 * shift[a])));
  }

  /**
   * Two mirrors with nearby random axes, which are as likely in the other order. The result is
   * drawn back to unit length, so that no rounding adds up.
   */
  private List<Node> turned(double width) {
    List<Node> axis = noise(1);
    List<Node> tilt = noise(width);
    List<Node> moved = mirrored(mirrored(x, sum(axis, 1, tilt)), sum(axis, -1, tilt));
    Node scale = graph.add(graph.times(-0.5, dot(moved, moved)), graph.constant(1.5));
    return each(a -> graph.multiply(moved.get(a), scale));
  }

  private List<Node> mirrored(List<Node> vector, List<Node> axis) {
    Node factor = graph.divide(dot(vector, axis), graph.times(0.5, dot(axis, axis)));
    return each(a -> graph.subtract(graph.multiply(factor, axis.get(a)), vector.get(a)));
  }

  /** Uniform in a cube about 0. */
  private List<Node> noise(double width) {
    List<Integer> index = List.of(noises++);
    return each(
        a ->
            graph.add(
                graph.times(width, graph.input(new Input(NOISE, index, a))),
                graph.constant(-width / 2)));
  }

  private List<Node> sum(List<Node> a, int sign, List<Node> b) {
    return each(k -> graph.apply(sign > 0 ? Op.ADD : Op.SUBTRACT, a.get(k), b.get(k)));
  }

  private Node dot(List<Node> a, List<Node> b) {
    Node sum = graph.constant(0);
    for (int k = 0; k < a.size(); k++) {
      sum = graph.add(sum, graph.multiply(a.get(k), b.get(k)));
    }
    return sum;
  }

  private List<Node> each(IntFunction<Node> component) {
    return IntStream.range(0, x.size()).mapToObj(component).toList();
  }
}
