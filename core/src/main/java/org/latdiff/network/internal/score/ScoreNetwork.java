package org.latdiff.network.internal.score;

import java.util.Arrays;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * The learned part N(x, t) of a score, with its symmetries. It maps a batch of points to vectors of
 * the same size, each array being [sample][coordinate].
 *
 * <p>An instance is one thread's workspace. Derivatives refer to its latest forward pass.
 */
public interface ScoreNetwork {
  /**
   * A network whose backward pass, with parameters that keep their gradient by lane, also reaches
   * the point.
   */
  interface Adjoint extends ScoreNetwork {
    /** Writes the gradient of each point, at the latest backward pass. */
    void pointGradient(double[][] out);
  }

  /** The number of samples in a batch. */
  int batch();

  /** N at each point and its time. It may save work if neither tangents nor a trace will follow. */
  void forward(double[][] x, double[] times, double[][] out, boolean tangents);

  /** The same, for any use. */
  default void forward(double[][] x, double[] times, double[][] out) {
    forward(x, times, out, true);
  }

  /** Adds to the parameters' gradient, given the gradient of N. */
  void backward(double[][] outGradient);

  /**
   * The same, given also the gradient of its divergence. By default one probe ε estimates that as
   * the slope of ε·N along ε, which costs two more passes and leaves the network at other points.
   *
   * @param x the points of the latest forward pass, and {@code times} their times
   */
  default void backwardWithTrace(
      double[][] x, double[] times, double[][] outGradient, double traceGradient, Rng random) {
    backward(outGradient);
    double step = 0.01;
    double[][] probes = new double[x.length][x[0].length];
    double[][] moved = new double[x.length][];
    double[][] out = new double[x.length][x[0].length];
    Arrays.stream(probes).forEach(probe -> drawProbe(random, probe));
    for (int sign : new int[] {1, -1}) {
      Arrays.setAll(moved, sample -> x[sample].clone());
      for (int sample = 0; sample < x.length; sample++) {
        Sums.addScaled(sign * step, probes[sample], moved[sample]);
      }
      forward(moved, times, out);
      for (int sample = 0; sample < x.length; sample++) {
        Sums.scale(sign * traceGradient / (2 * step), probes[sample], out[sample]);
      }
      backward(out);
    }
  }

  /** A probe of unit variance along each direction in which a point can move. */
  default void drawProbe(Rng random, double[] probe) {
    random.signs(probe);
  }

  /** The Jacobian of N times a direction. */
  void tangent(double[][] direction, double[][] out);

  /**
   * The exact divergence of N: a few passes' work with a light cone, and else one for each site.
   */
  void exactTrace(double[] out);
}
