package org.latdiff.network.internal.score;

import static org.latdiff.kernel.internal.Kernel.LANES;

import org.latdiff.BadInputException;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.links.StapleRounds;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.util.internal.Rng;

/**
 * The staple network between the solver's points and the engine's lanes. All samples of a batch
 * share the time of the first.
 */
public final class StapleNetwork implements ScoreNetwork.Adjoint {
  private final StapleRounds rounds;
  private final double scale;

  StapleNetwork(StapleRounds rounds, GaugeGroup group) {
    this.rounds = rounds;
    this.scale = Embedding.scale(group);
  }

  @Override
  public int batch() {
    return LANES;
  }

  @Override
  public void forward(double[][] x, double[] times, double[][] out) {
    pack(1 / scale, x, rounds.links.values());
    rounds.forward(LinkView.signal(times[0]));
    unpack(scale, rounds.velocities.values(), out);
  }

  @Override
  public void expectTangents(boolean expected) {
    // The divergence comes with every pass.
  }

  @Override
  public void backward(double[][] outGradient) {
    pack(scale, outGradient, rounds.velocities.gradient());
    rounds.backward(0);
  }

  @Override
  public void backwardWithTrace(
      double[][] x, double[] times, double[][] outGradient, double traceGradient, Rng random) {
    pack(scale, outGradient, rounds.velocities.gradient());
    rounds.backward(traceGradient);
  }

  @Override
  public void pointGradient(double[][] out) {
    unpack(1 / scale, rounds.links.gradient(), out);
  }

  @Override
  public void tangent(double[][] direction, double[][] out) {
    throw new BadInputException(
        "the staple network has its exact divergence and no other; leave out `trace`");
  }

  @Override
  public void exactTrace(double[] out) {
    rounds.divergence(out);
  }

  /** The floating-point operations of one pass, for one sample. */
  public long operations() {
    return rounds.operations();
  }

  /** In blocks that stay in the first cache. */
  private static void pack(double factor, double[][] samples, Rows lanes) {
    for (int from = 0; from < samples[0].length; from += 2 * LANES) {
      int to = Math.min(samples[0].length, from + 2 * LANES);
      for (int lane = 0; lane < LANES; lane++) {
        double[] sample = samples[lane];
        for (int i = from; i < to; i++) {
          lanes.set(i * LANES + lane, (float) (factor * sample[i]));
        }
      }
    }
  }

  private static void unpack(double factor, Rows lanes, double[][] samples) {
    for (int from = 0; from < samples[0].length; from += 2 * LANES) {
      int to = Math.min(samples[0].length, from + 2 * LANES);
      for (int lane = 0; lane < LANES; lane++) {
        double[] sample = samples[lane];
        for (int i = from; i < to; i++) {
          sample[i] = factor * lanes.get(i * LANES + lane);
        }
      }
    }
  }
}
