package org.latdiff.diffusion.internal.flow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.SphereChart;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.TrainingSettings.Noise;

/**
 * The times that a solver steps through.
 *
 * @param quadrature empty if log q is integrated like any other part of the ODE; otherwise, for
 *     each time, the weight of its rate there
 */
@SuppressWarnings("ArrayRecordComponent")
public record TimeGrid(double[] times, double[] quadrature) {
  /** Equal steps from one time to another. */
  public static TimeGrid even(double from, double to, int steps) {
    return new TimeGrid(
        IntStream.rangeClosed(0, steps)
            .mapToDouble(n -> (from * (steps - n) + to * n) / steps)
            .toArray(),
        new double[0]);
  }

  /**
   * From 1 to 0 through the Gauss–Legendre nodes. log q feeds back into nothing, so it is a plain
   * integral along the path, and needs one divergence a step where RK4 would spend four.
   */
  public static TimeGrid gauss(int steps) {
    double[] times = new double[steps + 1];
    double[] weights = new double[steps + 1];
    times[0] = 1;
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(steps - 1, 0, 1);
    for (int node = 0; node < steps - 1; node++) {
      times[node + 1] = 1 - rule.getPoint(node);
      weights[node + 1] = -rule.getWeight(node);
    }
    return new TimeGrid(times, weights);
  }

  /** This grid under the change of variable u → u + crowding · u (1 − u). */
  public TimeGrid crowded(double crowding) {
    double[] weights = new double[quadrature.length];
    Arrays.setAll(weights, n -> quadrature[n] * (1 + crowding * (1 - 2 * times[n])));
    return new TimeGrid(
        Arrays.stream(times).map(u -> u + crowding * u * (1 - u)).toArray(), weights);
  }

  /** The same steps, taken the other way. */
  public TimeGrid reversed() {
    double[] back = new double[times.length];
    double[] weights = new double[quadrature.length];
    Arrays.setAll(back, n -> times[back.length - 1 - n]);
    Arrays.setAll(weights, n -> -quadrature[weights.length - 1 - n]);
    return new TimeGrid(back, weights);
  }

  /** The times of a solver's steps, from 1 down to 0. */
  public static TimeGrid of(NoiseProcess process, Solver integrator, int steps) {
    // Under cosine noise the zero mode, with its large variance, takes shape close to the prior.
    // So do the long waves of spins.
    boolean early = process.noise() == Noise.COSINE || process.chart() instanceof SphereChart;
    double crowding = early ? 0.3 : 0;
    return (integrator == Solver.RK4_GAUSS ? gauss(steps) : even(1, 0, steps)).crowded(crowding);
  }
}
