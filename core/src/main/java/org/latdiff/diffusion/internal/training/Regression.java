package org.latdiff.diffusion.internal.training;

import org.latdiff.diffusion.internal.NoiseLevel;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.util.internal.Sums;

/** Fits a network's score to targets by weighted least squares, one batch at a time. */
final class Regression {
  private final ScoreNetwork network;
  private final FieldSpace space;
  private final double[][] inputs;
  private final double[][] targets;
  private final double[][] outputs;
  private final double[] times;
  private final double[] weights;

  Regression(ScoreNetwork network, FieldSpace space) {
    this.network = network;
    this.space = space;
    this.inputs = new double[network.batch()][space.size()];
    this.targets = new double[network.batch()][space.tangentSize()];
    this.outputs = new double[network.batch()][space.tangentSize()];
    this.times = new double[network.batch()];
    this.weights = new double[network.batch()];
  }

  /** Gives one sample the loss {@code weight} · |score(x, t) − target|². */
  void set(int sample, double t, NoiseLevel now, double[] x, double[] target, double weight) {
    times[sample] = t;
    weights[sample] = weight * now.gain() * now.gain();
    Sums.scale(now.inputScale(), x, inputs[sample]);
    Sums.scale(1 / now.gain(), target, targets[sample]);
    space.addDilation(-now.skip() / now.gain(), x, targets[sample]);
  }

  /** The mean loss of one coordinate; its gradient joins that of the parameters. */
  double fit() {
    network.forward(inputs, times, outputs);
    double loss = 0;
    for (int sample = 0; sample < outputs.length; sample++) {
      double[] residual = outputs[sample];
      double weight = weights[sample] / outputs.length / residual.length;
      Sums.addScaled(-1, targets[sample], residual);
      loss += weight * Sums.dot(residual, residual);
      Sums.scale(2 * weight, residual, residual);
    }
    network.backward(outputs);
    return loss;
  }
}
