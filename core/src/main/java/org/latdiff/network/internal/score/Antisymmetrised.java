package org.latdiff.network.internal.score;

import org.latdiff.util.internal.Sums;

/** ½ [N(x) − N(−x)], which is odd whatever N is. Half of N's batch carries the mirror images. */
final class Antisymmetrised implements ScoreNetwork {
  private final ScoreNetwork inner;
  private final int half;
  private final double[][] inputs;
  private final double[][] outputs;
  private final double[] perSample;

  Antisymmetrised(ScoreNetwork inner, int inputSize, int outputSize) {
    this.inner = inner;
    this.half = inner.batch() / 2;
    this.inputs = new double[inner.batch()][inputSize];
    this.outputs = new double[inner.batch()][outputSize];
    this.perSample = new double[inner.batch()];
  }

  @Override
  public int batch() {
    return half;
  }

  @Override
  public void forward(double[][] x, double[] times, double[][] out, boolean tangents) {
    mirror(1, x, inputs);
    System.arraycopy(times, 0, perSample, 0, half);
    System.arraycopy(times, 0, perSample, half, half);
    inner.forward(inputs, perSample, outputs, tangents);
    oddPart(out);
  }

  @Override
  public void backward(double[][] outGradient) {
    mirror(0.5, outGradient, outputs);
    inner.backward(outputs);
  }

  @Override
  public void tangent(double[][] direction, double[][] out) {
    mirror(1, direction, inputs);
    inner.tangent(inputs, outputs);
    oddPart(out);
  }

  /** The chain rule's sign cancels that of the mirror term. */
  @Override
  public void exactTrace(double[] out) {
    inner.exactTrace(perSample);
    for (int sample = 0; sample < half; sample++) {
      out[sample] = (perSample[sample] + perSample[half + sample]) / 2;
    }
  }

  private void mirror(double factor, double[][] from, double[][] to) {
    for (int sample = 0; sample < half; sample++) {
      Sums.scale(factor, from[sample], to[sample]);
      Sums.scale(-factor, from[sample], to[half + sample]);
    }
  }

  private void oddPart(double[][] out) {
    for (int sample = 0; sample < half; sample++) {
      Sums.scale(0.5, outputs[sample], out[sample]);
      Sums.addScaled(-0.5, outputs[half + sample], out[sample]);
    }
  }
}
