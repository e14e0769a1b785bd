package org.latdiff.diffusion.internal.flow;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.util.internal.Sums;

/** Explicit Runge–Kutta methods in which each stage starts along the slope of the one before. */
@SuppressWarnings("ImmutableEnumChecker") // It cannot see that List.of is immutable.
public enum RungeKutta {
  /** First order, with one evaluation a step. */
  EULER(1, List.of(0.0), List.of(1.0)),

  /** The classic fourth-order method, with four evaluations a step. */
  RK4(4, List.of(0.0, 0.5, 0.5, 1.0), List.of(1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6));

  /** A batch of ODEs, each with a log density that rides along. */
  public interface Equation {
    /** Writes dx/dt, and d log q/dt if there is a place for it. */
    void slope(double t, double[][] x, double[][] velocity, double @Nullable [] logDensityRate);
  }

  private final int order;
  private final List<Double> nodes;
  private final List<Double> weights;

  RungeKutta(int order, List<Double> nodes, List<Double> weights) {
    this.order = order;
    this.nodes = nodes;
    this.weights = weights;
  }

  /** The method for the deterministic part of a solver. */
  public static RungeKutta of(Solver solver) {
    return solver == Solver.RK4 || solver == Solver.RK4_GAUSS ? RK4 : EULER;
  }

  /** The power of the step size with which the error falls. */
  public int order() {
    return order;
  }

  /** Evaluations of the equation in one step. */
  public int stages() {
    return nodes.size();
  }

  /** The weight of each evaluation on a grid, in order, in the integral of whatever rides along. */
  DoubleStream weightsOn(TimeGrid grid) {
    double[] times = grid.times();
    return IntStream.range(0, (times.length - 1) * stages())
        .mapToDouble(
            n -> weights.get(n % stages()) * (times[n / stages() + 1] - times[n / stages()]));
  }

  /** Carries x and log q, in place, through the given times. */
  public void solve(
      Equation equation, FieldSpace space, TimeGrid grid, double[][] x, double[] logQ) {
    solve(equation, space, grid, x, logQ, step -> {});
  }

  /** The same, with a pause at each time that it reaches, which it gives by its number. */
  void solve(
      Equation equation,
      FieldSpace space,
      TimeGrid grid,
      double[][] x,
      double[] logQ,
      IntConsumer reached) {
    double[] times = grid.times();
    double[][] start = new double[x.length][x[0].length];
    double[][] probe = new double[x.length][x[0].length];
    double[][] velocity = new double[x.length][space.tangentSize()];
    double[] logDensityRate = new double[x.length];
    for (int step = 1; step < times.length; step++) {
      double h = times[step] - times[step - 1];
      for (int sample = 0; sample < x.length; sample++) {
        System.arraycopy(x[sample], 0, start[sample], 0, x[sample].length);
      }
      for (int stage = 0; stage < stages(); stage++) {
        double node = nodes.get(stage);
        for (int sample = 0; sample < x.length; sample++) {
          System.arraycopy(start[sample], 0, probe[sample], 0, x[sample].length);
          space.step(node * h, velocity[sample], probe[sample]);
        }
        double weight =
            grid.quadrature().length == 0
                ? weights.get(stage) * h
                : stage == 0 ? grid.quadrature()[step - 1] : 0;
        equation.slope(
            (1 - node) * times[step - 1] + node * times[step],
            probe,
            velocity,
            weight != 0 ? logDensityRate : null);
        for (int sample = 0; sample < x.length; sample++) {
          space.step(weights.get(stage) * h, velocity[sample], x[sample]);
        }
        Sums.addScaled(weight, logDensityRate, logQ);
      }
      reached.accept(step);
    }
  }
}
