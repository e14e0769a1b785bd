package org.latdiff.diffusion.internal.training;

import org.latdiff.diffusion.internal.NoiseLevel;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.settings.TrainingSettings.Objective;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.internal.Example;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** What training minimises. An instance is one thread's workspace, with its own network. */
public final class Loss implements BlockLoss {
  private final Objective objective;
  private final double forceWeight;
  private final boolean hasForces;
  private final NoiseProcess process;
  private final FieldSpace space;
  private final ScoreNetwork network;
  private final double[][] clean;
  private final double[][] force;
  private final double[] noise;
  private final double[] diffused;
  private final double[] target;

  // The weighted least squares of a batch, in the units of the network.
  private final double[][] inputs;
  private final double[][] targets;
  private final double[][] outputs;
  private final double[] weights;

  /** With {@code c0} the weight of the denoising objective's force term. */
  public Loss(
      Objective objective,
      double c0,
      boolean hasForces,
      NoiseProcess process,
      ScoreNetwork network) {
    this.hasForces = hasForces;
    this.objective = objective;
    // The paper's c0 weighs a force in the field's own units.
    this.forceWeight = hasForces ? c0 / (process.spread() * process.spread()) : 0;
    this.process = process;
    this.space = process.chart().space();
    this.network = network;
    this.clean = new double[network.batch()][space.size()];
    this.force = new double[network.batch()][space.tangentSize()];
    this.noise = new double[space.tangentSize()];
    this.diffused = new double[space.size()];
    this.target = new double[space.tangentSize()];
    this.inputs = new double[network.batch()][space.size()];
    this.targets = new double[network.batch()][space.tangentSize()];
    this.outputs = new double[network.batch()][space.tangentSize()];
    this.weights = new double[network.batch()];
  }

  @Override
  public double evaluate(Example[] fields, double[] times, Rng random) {
    for (int sample = 0; sample < fields.length; sample++) {
      NoiseLevel now = process.at(times[sample]);
      process.chart().encode(fields[sample], clean[sample], force[sample]);
      Sums.scale(1 / process.spread(), clean[sample], clean[sample]);
      Sums.scale(process.spread(), force[sample], force[sample]);
      diffuse(now, clean[sample], random);
      double weight = objective == Objective.GUIDED ? guide(now, force[sample]) : denoise(now);
      aim(sample, now, diffused, target, weight);
    }
    return fit(times);
  }

  /** c0 |s(φ₀, 0) + S′(φ₀)|², the second term of algorithm 1. */
  @Override
  public double forceTerm(double factor) {
    if (forceWeight == 0) {
      return 0;
    }
    NoiseLevel start = process.at(0);
    for (int sample = 0; sample < clean.length; sample++) {
      aim(sample, start, clean[sample], force[sample], factor * forceWeight);
    }
    return fit(new double[clean.length]);
  }

  /** The forward process, in one leap: x = signal · x₀ + noise · ε. */
  private void diffuse(NoiseLevel now, double[] start, Rng random) {
    process.chart().drawNoise(random, noise);
    Sums.scale(now.signal(), start, diffused);
    space.step(now.noise(), noise, diffused);
  }

  /**
   * Given the diffused point, both −ε / noise and force(x₀) / signal average to its score. The
   * first is sharp late and the second early, so the target mixes them in the proportion that has
   * no variance at all for a Gaussian of the data's stiffness. Returns one over the target's
   * variance.
   */
  private double guide(NoiseLevel now, double[] cleanForce) {
    // An unknown force is as useless as an infinitely stiff one.
    double k = hasForces ? process.stiffness() : Double.POSITIVE_INFINITY;
    double signal2 = now.signal() * now.signal();
    double information = process.chart().scoreOfNoise(now.noise(), noise, target);
    double forceShare = signal2 * information / (signal2 * information + k);
    Sums.scale(1 - forceShare, target, target);
    Sums.addScaled(forceShare / now.signal(), cleanForce, target);
    return (1 / k + now.noise() * now.noise() / signal2) * process.emphasis(now);
  }

  /** |σ_t s + ε|², the first term of the paper's algorithm 1. Returns its weight σ_t². */
  private double denoise(NoiseLevel now) {
    Sums.scale(-1 / now.noise(), noise, target);
    return now.noise() * now.noise();
  }

  /** Gives one sample the loss {@code weight} · |score(x, t) − target|². */
  private void aim(int sample, NoiseLevel now, double[] x, double[] target, double weight) {
    weights[sample] = weight * now.gain() * now.gain();
    Sums.scale(now.inputScale(), x, inputs[sample]);
    Sums.scale(1 / now.gain(), target, targets[sample]);
    space.addDilation(-now.skip() / now.gain(), x, targets[sample]);
  }

  /** The mean loss of one coordinate; its gradient joins that of the parameters. */
  private double fit(double[] times) {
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
