package org.latdiff.diffusion.internal.flow;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.latdiff.diffusion.internal.NoiseLevel;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** The probability-flow ODE of a model, along which d log q/dt = −∇·(dx/dt). One for a thread. */
public final class ProbabilityFlow {
  private final NoiseProcess process;
  private final ScoreNetwork network;
  private final FieldSpace space;
  private final double[][] inputs;
  private final double[][] outputs;
  private final double[] times;

  public ProbabilityFlow(NoiseProcess process, ScoreNetwork network) {
    this.space = process.chart().space();
    this.process = process;
    this.network = network;
    this.inputs = new double[network.batch()][space.size()];
    this.outputs = new double[network.batch()][space.tangentSize()];
    this.times = new double[network.batch()];
  }

  /** dx/dt = drift · x + push · N, with the divergence got in this way from these streams. */
  public RungeKutta.Equation equation(Divergence divergence, IntFunction<Rng> streams) {
    return (t, x, velocity, rate) -> {
      if (standsStill(t, velocity, rate)) {
        return;
      }
      NoiseLevel now = evaluate(t, x, rate != null);
      combine(now.drift(), x, now.push(), velocity);
      if (rate != null) {
        divergence.compute(streams, rate);
        Arrays.setAll(rate, i -> logDensityRate(now, rate[i]));
      }
    };
  }

  /** d log q/dt = −∇·(drift · x + push · N), given the trace of the Jacobian of N. */
  private double logDensityRate(NoiseLevel now, double trace) {
    return -now.drift() * space.tangentSize() - now.push() * now.inputScale() * trace;
  }

  /** The score at each point. */
  public void score(double t, double[][] x, double[][] score) {
    NoiseLevel now = evaluate(t, x, false);
    combine(now.skip(), x, now.gain(), score);
  }

  /**
   * Adds one node of a path to the gradient of its log w. At a fixed end point, a change δv of the
   * velocity changes log w by ∫ (∇·δv + δv·s) dt, where s = ∇ log q is the score. It follows a
   * forward pass at the node.
   *
   * @param dt the node's weight in that integral
   */
  private void addGradientOfLogWeight(NoiseLevel now, double dt, double[][] score, Rng random) {
    for (int sample = 0; sample < outputs.length; sample++) {
      Sums.scale(dt * now.push(), score[sample], outputs[sample]);
    }
    network.backwardWithTrace(inputs, times, outputs, dt * now.push() * now.inputScale(), random);
  }

  /**
   * The same with the network's own output for s, which is right only as far as score matching made
   * it so.
   */
  void addGradientOfLogWeight(double t, double dt, double[][] x, Rng random) {
    NoiseLevel now = evaluate(t, x, false);
    combine(now.skip(), x, now.gain(), outputs);
    addGradientOfLogWeight(now, dt, outputs, random);
  }

  /**
   * The flow of a batch of points followed by their exact scores, for which ds/dt = −∇(s·v + ∇·v).
   * One backward pass gives both that and the node's share of the gradient of log w.
   *
   * @param weights of the nodes, in the order in which the solver visits them
   */
  RungeKutta.Equation withScores(DoubleSupplier weights, Rng random) {
    int batch = network.batch();
    double[] traces = new double[batch];
    return (t, both, slopes, rate) -> {
      double dt = weights.getAsDouble();
      if (standsStill(t, slopes, rate)) {
        return;
      }
      double[][] x = Arrays.copyOf(both, batch);
      NoiseLevel now = evaluate(t, x, false);
      combine(now.drift(), x, now.push(), Arrays.copyOf(slopes, batch));
      network.exactTrace(traces);
      Arrays.setAll(
          Objects.requireNonNull(rate), i -> i < batch ? logDensityRate(now, traces[i]) : 0);

      double[][] scores = Arrays.copyOfRange(both, batch, 2 * batch);
      addGradientOfLogWeight(now, dt, scores, random);
      ((ScoreNetwork.Adjoint) network).pointGradient(outputs);
      combine(
          -now.drift(),
          scores,
          -now.inputScale() / dt,
          Arrays.copyOfRange(slopes, batch, 2 * batch));
    };
  }

  /**
   * Euler–Maruyama on the reverse SDE, in place through falling times. Each step is a predictor
   * along the flow and a Langevin corrector, h σ̃²/2 · score + σ̃ √h · η, which leaves the density
   * at that time as it is. One evaluation of the network serves both.
   *
   * @param sigmaTilde σ̃ in units of the forward noise: 0 is the ODE, and 1 the usual reverse SDE
   * @param noise fills in standard noise for a sample
   */
  void solveStochastic(
      double[] grid, double sigmaTilde, double[][] x, BiConsumer<Integer, double[]> noise) {
    double[] eta = new double[space.tangentSize()];
    for (int step = 1; step < grid.length; step++) {
      double h = grid[step - 1] - grid[step];
      NoiseLevel now = evaluate(grid[step - 1], x, false);
      double variance = h * sigmaTilde * sigmaTilde * now.diffusion();
      for (int sample = 0; sample < x.length; sample++) {
        Sums.scale(1 - h * now.drift() + variance / 2 * now.skip(), x[sample], x[sample]);
        space.step(-h * now.push() + variance / 2 * now.gain(), outputs[sample], x[sample]);
        noise.accept(sample, eta);
        space.step(Math.sqrt(variance), eta, x[sample]);
      }
    }
  }

  /**
   * At one end of some processes nothing moves, whatever the network says. Then this writes the
   * zeros.
   */
  private boolean standsStill(double t, double[][] velocity, double @Nullable [] rate) {
    NoiseLevel now = process.at(t);
    if (now.push() != 0 || now.drift() != 0) {
      return false;
    }
    Arrays.stream(velocity).forEach(slope -> Arrays.fill(slope, 0));
    if (rate != null) {
      Arrays.fill(rate, 0);
    }
    return true;
  }

  private NoiseLevel evaluate(double t, double[][] x, boolean withTangents) {
    NoiseLevel now = process.at(t);
    for (int sample = 0; sample < x.length; sample++) {
      Sums.scale(now.inputScale(), x[sample], inputs[sample]);
    }
    Arrays.fill(times, t);
    network.forward(inputs, times, outputs, withTangents);
    return now;
  }

  /** out = a · x + b · N, with N the latest output. */
  private void combine(double a, double[][] x, double b, double[][] out) {
    for (int sample = 0; sample < x.length; sample++) {
      Sums.scale(b, outputs[sample], out[sample]);
      space.addDilation(a, x[sample], out[sample]);
    }
  }
}
