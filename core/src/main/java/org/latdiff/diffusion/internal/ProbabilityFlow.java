package org.latdiff.diffusion.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Sums;
import org.latdiff.score.internal.ScoreNetwork;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Fields;

/** The probability-flow ODE of a model, along which d log q/dt = −∇·(dx/dt). One for a thread. */
final class ProbabilityFlow implements Solver.Equation {
  /** A finished field, as it is stored, and its log density. */
  @SuppressWarnings("ArrayRecordComponent")
  record Draw(float[] field, double logQ) {}

  private final Theory theory;
  private final NoiseProcess process;
  private final Coordinates coordinates;
  private final ScoreNetwork network;
  private final double[][] inputs;
  private final double[] times;

  ProbabilityFlow(Theory theory, NoiseProcess process, ScoreNetwork network) {
    this.theory = theory;
    this.process = process;
    this.coordinates = process.coordinates(theory);
    this.network = network;
    this.inputs = new double[network.batch()][coordinates.size()];
    this.times = new double[network.batch()];
  }

  /** The number of draws that it makes at once. */
  int batch() {
    return network.batch();
  }

  /** Carries a batch from the prior to the theory, each draw with its own random stream. */
  List<Draw> draw(IntFunction<Rng> streams, Solver solver, int steps) {
    List<Coordinates.Start> starts =
        IntStream.range(0, batch())
            .mapToObj(i -> coordinates.drawPrior(streams.apply(i), process.priorWidth()))
            .toList();
    double[][] x = starts.stream().map(start -> start.x().clone()).toArray(double[][]::new);
    double[] logQ = starts.stream().mapToDouble(Coordinates.Start::logDensity).toArray();
    double[] grid =
        IntStream.rangeClosed(0, steps)
            .mapToDouble(n -> process.node(1 - (double) n / steps))
            .toArray();
    solver.solve(this, grid, x, logQ);
    return IntStream.range(0, batch())
        .mapToObj(
            i ->
                new Draw(
                    Fields.stored(theory.geometry(), coordinates.decode(starts.get(i), x[i])),
                    logQ[i]))
        .toList();
  }

  @Override
  public void slope(double t, double[][] x, double[][] velocity, double[] logDensityRate) {
    Instant now = process.at(t);
    for (int sample = 0; sample < x.length; sample++) {
      Sums.scale(now.inputScale(), x[sample], inputs[sample]);
    }
    Arrays.fill(times, t);
    network.forward(inputs, times, velocity);
    network.lightConeTrace(logDensityRate);
    for (int sample = 0; sample < x.length; sample++) {
      Sums.scale(now.push(), velocity[sample], velocity[sample]);
      Sums.addScaled(now.drift(), x[sample], velocity[sample]);
      double trace = logDensityRate[sample];
      logDensityRate[sample] =
          -now.drift() * coordinates.size() - now.push() * now.inputScale() * trace;
    }
  }
}
