package org.latdiff.network.internal.score;

import static org.latdiff.kernel.internal.Kernel.LANES;

import org.latdiff.BadInputException;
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
  public void forward(double[][] x, double[] times, double[][] out, boolean tangents) {
    OnLanes.pack(1 / scale, x, rounds.links.values());
    rounds.forward(LinkView.signal(times[0]));
    OnLanes.unpack(scale, rounds.velocities.values(), out);
  }

  @Override
  public void backward(double[][] outGradient) {
    OnLanes.pack(scale, outGradient, rounds.velocities.gradient());
    rounds.backward(0);
  }

  @Override
  public void backwardWithTrace(
      double[][] x, double[] times, double[][] outGradient, double traceGradient, Rng random) {
    OnLanes.pack(scale, outGradient, rounds.velocities.gradient());
    rounds.backward(traceGradient);
  }

  @Override
  public void pointGradient(double[][] out) {
    OnLanes.unpack(1 / scale, rounds.links.gradient(), out);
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
}
