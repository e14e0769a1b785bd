package org.latdiff.network.internal.score;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.latdiff.BadInputException;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.rows.RowField;
import org.latdiff.util.internal.Rng;

/**
 * A network on rows, between the solver's points and the engine's lanes. All samples of a batch
 * share the time of the first.
 */
public final class RowNetwork implements ScoreNetwork.Adjoint {
  private final RowField field;
  private final double scale;
  private final DoubleUnaryOperator progress;

  /** For a field that sees points divided by a scale, and this function of the time. */
  RowNetwork(RowField field, double scale, DoubleUnaryOperator progress) {
    this.field = field;
    this.scale = scale;
    this.progress = progress;
  }

  @Override
  public int batch() {
    return LANES;
  }

  @Override
  public void forward(double[][] x, double[] times, double[][] out, boolean tangents) {
    OnLanes.pack(1 / scale, x, field.points().values());
    field.forward(progress.applyAsDouble(times[0]));
    OnLanes.unpack(scale, field.velocities().values(), out);
  }

  @Override
  public void backward(double[][] outGradient) {
    backward(outGradient, 0);
  }

  private void backward(double[][] outGradient, double traceGradient) {
    OnLanes.pack(scale, outGradient, field.velocities().gradient());
    field.divergences().gradient().fill((float) traceGradient);
    field.backward();
  }

  @Override
  public void backwardWithTrace(
      double[][] x, double[] times, double[][] outGradient, double traceGradient, Rng random) {
    backward(outGradient, traceGradient);
  }

  @Override
  public void pointGradient(double[][] out) {
    OnLanes.unpack(1 / scale, field.points().gradient(), out);
  }

  @Override
  public void tangent(double[][] direction, double[][] out) {
    throw new BadInputException(
        "this network has its exact divergence and no other; leave out `trace`");
  }

  /** Summed in double precision. */
  @Override
  public void exactTrace(double[] out) {
    Rows terms = field.divergences().values();
    Arrays.fill(out, 0);
    for (int at = 0; at < terms.length; at += LANES) {
      for (int lane = 0; lane < LANES; lane++) {
        out[lane] += terms.get(at + lane);
      }
    }
  }

  /** The floating-point operations of one pass, for one sample. */
  public long operations() {
    return field.operations();
  }
}
