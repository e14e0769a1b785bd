package org.latdiff.diffusion.internal;

import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Sums;
import org.latdiff.score.internal.ScoreNetwork;

/**
 * Score matching guided by the force at every time.
 *
 * <p>Given the diffused point, both −ε / noise and force(x₀) / signal average to its score. The
 * first is sharp late and the second early, so the target mixes them in the proportion that has no
 * variance at all for a Gaussian of the data's stiffness. The paper's force term is its t = 0 end.
 */
final class GuidedLoss implements Loss {
  private final NoiseProcess process;
  private final Coordinates coordinates;
  private final ScoreNetwork network;
  private final double[][] inputs;
  private final double[][] targets;
  private final double[][] outputs;
  private final double[] weights;
  private final double[] clean;
  private final double[] force;
  private final double[] noise;

  GuidedLoss(NoiseProcess process, Coordinates coordinates, ScoreNetwork network) {
    this.process = process;
    this.coordinates = coordinates;
    this.network = network;
    this.inputs = new double[network.batch()][coordinates.size()];
    this.targets = new double[network.batch()][coordinates.size()];
    this.outputs = new double[network.batch()][coordinates.size()];
    this.weights = new double[network.batch()];
    this.clean = new double[coordinates.size()];
    this.force = new double[coordinates.size()];
    this.noise = new double[coordinates.size()];
  }

  @Override
  public int batch() {
    return network.batch();
  }

  @Override
  public double evaluate(double[][] fields, double[] times, Rng random) {
    for (int sample = 0; sample < fields.length; sample++) {
      coordinates.encode(fields[sample], clean, force);
      coordinates.drawNoise(random, noise);
      diffuse(sample, process.at(times[sample]));
    }
    network.forward(inputs, times, outputs);
    double loss = 0;
    for (int sample = 0; sample < fields.length; sample++) {
      double[] residual = outputs[sample];
      double weight = weights[sample] / fields.length / residual.length;
      Sums.addScaled(-1, targets[sample], residual);
      loss += weight * Sums.dot(residual, residual);
      Sums.scale(2 * weight, residual, residual);
    }
    network.backward(outputs);
    return loss;
  }

  private void diffuse(int sample, Instant now) {
    double k = process.stiffness();
    double mixture = now.signal() * now.signal() + k * now.noise() * now.noise();
    double ofForce = now.signal() / mixture;
    double ofNoise = -k * now.noise() / mixture;
    double perGain = 1 / now.gain();
    for (int i = 0; i < clean.length; i++) {
      double x = now.signal() * clean[i] + now.noise() * noise[i];
      double score = ofForce * force[i] + ofNoise * noise[i];
      inputs[sample][i] = now.inputScale() * x;
      targets[sample][i] = (score - now.skip() * x) * perGain;
    }
    // One over the target's variance, so that every time has its say.
    double unit = now.gain() / now.signal();
    weights[sample] = mixture / k * unit * unit * process.emphasis(now);
  }
}
