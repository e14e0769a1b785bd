package org.latdiff.diffusion.internal.flow;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.diffusion.internal.Chart;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** Carries batches of draws from the prior to the theory. One for a thread. */
public final class ReverseProcess {
  /** A field, as it is stored, and its log density; NaN if it has none. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Draw(float[] field, double logQ) {
    /** log w = -S - log q, with the action of the field as it is stored. */
    public double logWeight(Theory theory) {
      return -theory.action(Sums.widened(field)) - logQ;
    }
  }

  private final FieldSpace fields;
  private final NoiseProcess process;
  private final Chart chart;
  private final ScoreNetwork network;
  private final ProbabilityFlow flow;

  /** For one thread's copy of a network. */
  public ReverseProcess(NoiseProcess process, ScoreNetwork network) {
    this.process = process;
    this.chart = process.chart();
    this.fields = Spaces.of(chart.theory());
    this.network = network;
    this.flow = new ProbabilityFlow(process, network);
  }

  /** For a model at one of its points, on one of its lattices. */
  public static ReverseProcess of(TrainedModel model, Theory theory) {
    TrainedModel own = model.ordinary(theory);
    return new ReverseProcess(own.process().on(theory), own.network(theory.lattice()));
  }

  /** The number of draws that it makes at once. */
  public int batch() {
    return network.batch();
  }

  /** The exact divergence, or for any number of probes above zero, Hutchinson's estimate. */
  public Divergence divergence(int probes) {
    if (probes > 0) {
      return Divergence.hutchinson(network, chart.space().tangentSize(), probes);
    }
    return Divergence.exact(network);
  }

  /** A batch at the prior, whose draw i has the stream with this address and index first + i. */
  public Batch start(long seed, String purpose, long first) {
    return new Batch(
        IntStream.range(0, batch()).mapToObj(i -> Rng.of(seed, purpose, first + i)).toList());
  }

  /**
   * log q of any fields, up to a batch of them. The flow carries each forwards to the prior, and
   * log q is the prior's log density there, less all that it gained on the way.
   *
   * @param grid as for drawing, from 1 down to 0
   */
  public double[] logQ(List<double[]> given, RungeKutta solver, TimeGrid grid) {
    double[][] x = new double[batch()][];
    Arrays.setAll(x, i -> chart.pointOf(given.get(Math.min(i, given.size() - 1))));
    Arrays.stream(x).forEach(point -> Sums.scale(1 / process.spread(), point, point));
    double[] gained = new double[x.length];
    solver.solve(
        flow.equation(divergence(0), i -> Rng.of(0, "no probes", i)),
        chart.space(),
        grid.reversed(),
        x,
        gained);
    double width = process.priorWidth();
    Arrays.stream(x).forEach(point -> Sums.scale(1 / width, point, point));
    return IntStream.range(0, given.size())
        .mapToDouble(i -> fields.logPrior(x[i], process.spread() * width) - gained[i])
        .toArray();
  }

  /** A batch on its way. */
  public final class Batch {
    private final List<Rng> streams;
    private final List<double[]> starts;
    private final double[][] x;
    private final double[] logQ;

    private Batch(List<Rng> streams) {
      this.streams = streams;
      double width = process.priorWidth();
      this.starts = streams.stream().map(fields::hot).toList();
      this.x = starts.stream().map(chart::startAt).toArray(double[][]::new);
      Arrays.stream(x).forEach(point -> Sums.scale(width, point, point));
      this.logQ =
          starts.stream()
              .mapToDouble(hot -> fields.logPrior(hot, process.spread() * width))
              .toArray();
    }

    /** Along the ODE, with any probes drawn afresh at each evaluation. */
    public Batch flow(RungeKutta solver, TimeGrid grid, Divergence divergence) {
      return flow(solver, grid, divergence, streams::get);
    }

    /** Along the ODE, with any probes from these streams. */
    public Batch flow(
        RungeKutta solver, TimeGrid grid, Divergence divergence, IntFunction<Rng> probeStreams) {
      solver.solve(flow.equation(divergence, probeStreams), chart.space(), grid, x, logQ);
      return this;
    }

    /**
     * Along the ODE by RK4, while a copy of the network gathers the gradient of each log w. If that
     * copy is an {@link ScoreNetwork.Adjoint}, it carries the exact score along; otherwise the grid
     * must be Gauss's.
     */
    public Batch differentiate(ScoreNetwork copy, TimeGrid grid, Rng probes) {
      ProbabilityFlow slopes = new ProbabilityFlow(process, copy);
      if (!(copy instanceof ScoreNetwork.Adjoint)) {
        RungeKutta.RK4.solve(
            flow.equation(divergence(0), streams::get),
            chart.space(),
            grid,
            x,
            logQ,
            node -> {
              if (grid.quadrature()[node] != 0) {
                slopes.addGradientOfLogWeight(
                    grid.times()[node], grid.quadrature()[node], x, probes);
              }
            });
        return this;
      }
      double[][] both = Arrays.copyOf(x, 2 * x.length);
      for (int i = 0; i < x.length; i++) {
        both[x.length + i] = new double[x[i].length];
        chart.space().addDilation(process.at(1).skip(), x[i], both[x.length + i]);
      }
      double[] logs = Arrays.copyOf(logQ, both.length);
      RungeKutta.RK4.solve(
          slopes.withScores(RungeKutta.RK4.weightsOn(grid).iterator()::nextDouble, probes),
          chart.space(),
          grid,
          both,
          logs);
      System.arraycopy(logs, 0, logQ, 0, logQ.length);
      return this;
    }

    /** Along the reverse SDE, which loses the density. */
    public Batch diffuse(double[] times, double sigmaTilde) {
      flow.solveStochastic(
          times, sigmaTilde, x, (sample, eta) -> chart.drawNoise(streams.get(sample), eta));
      Arrays.fill(logQ, Double.NaN);
      return this;
    }

    /** Where the draws are now. */
    public List<Draw> draws() {
      return IntStream.range(0, x.length).mapToObj(this::draw).toList();
    }

    private Draw draw(int sample) {
      double[] point = new double[x[sample].length];
      Sums.scale(process.spread(), x[sample], point);
      return new Draw(fields.stored(chart.decode(starts.get(sample), point)), logQ[sample]);
    }
  }
}
