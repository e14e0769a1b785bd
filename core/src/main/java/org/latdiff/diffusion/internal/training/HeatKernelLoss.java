package org.latdiff.diffusion.internal.training;

import java.util.Arrays;
import org.latdiff.diffusion.internal.HeatChart;
import org.latdiff.diffusion.internal.NoiseLevel;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.theory.internal.Example;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * Score matching under the heat kernel, whose own score has no short formula. The loss |s − s*|²
 * needs the true score s* only in ⟨s·s*⟩. That equals ⟨s·F⟩, with F the force carried along by the
 * noise, and by Hyvärinen's identity also −⟨∇·s⟩. The first is sharp near the theory and the second
 * near the prior, so they have the shares z⁴ and 1 − z⁴.
 */
final class HeatKernelLoss implements BlockLoss {
  /**
   * Stands for the term in s* alone, which is unknown and at most 1, and keeps the loss well above
   * 0.
   */
  private static final double OFFSET = 2;

  private final boolean hasForces;
  private final NoiseProcess process;
  private final HeatChart chart;
  private final ScoreNetwork network;
  private final double[][] points;
  private final double[][] forces;
  private final double[][] outputs;

  /** Without forces, Hyvärinen's identity has the whole share. */
  HeatKernelLoss(NoiseProcess process, ScoreNetwork network, boolean hasForces) {
    this.hasForces = hasForces;
    this.process = process;
    this.chart = (HeatChart) process.chart();
    this.network = network;
    this.points = new double[network.batch()][chart.space().size()];
    this.forces = new double[network.batch()][chart.space().size()];
    this.outputs = new double[network.batch()][chart.space().size()];
  }

  @Override
  public double evaluate(Example[] fields, double[] offered, Rng random) {
    int batch = points.length;
    double[] times = new double[batch];
    Arrays.fill(times, offered[random.below(offered.length)]);
    NoiseLevel now = process.at(times[0]);
    for (int sample = 0; sample < batch; sample++) {
      chart.encode(fields[sample], points[sample], forces[sample]);
    }
    chart.diffuse(now.noise() * now.noise() / 2, random, points, forces);
    network.forward(points, times, outputs);
    double[] divergences = new double[batch];
    network.exactTrace(divergences);

    double z = chart.signal(times[0]);
    double share = hasForces ? z * z * z * z : 0;
    double weight =
        now.gain() / (chart.errorScale(z) * process.stiffness() * batch * points[0].length);
    double loss = 2 * (1 - share) * Sums.total(divergences);
    for (int sample = 0; sample < batch; sample++) {
      double[] out = outputs[sample];
      loss += now.gain() * Sums.dot(out, out) - 2 * share * Sums.dot(out, forces[sample]);
      Sums.scale(2 * weight * now.gain(), out, out);
      Sums.addScaled(-2 * weight * share, forces[sample], out);
    }
    network.backwardWithTrace(points, times, outputs, 2 * weight * (1 - share), random);
    return OFFSET + weight * loss;
  }
}
