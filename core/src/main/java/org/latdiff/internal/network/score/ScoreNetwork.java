package org.latdiff.internal.network.score;

/**
 * The learned part N(x, t) of a score, with its symmetries. It maps a batch of points to vectors of
 * the same size, each array being [sample][coordinate].
 *
 * <p>An instance is one thread's workspace. Derivatives refer to its latest forward pass.
 */
public interface ScoreNetwork {
  /** The number of samples in a batch. */
  int batch();

  /** N at each point and its time. */
  void forward(double[][] x, double[] times, double[][] out);

  /**
   * Says whether tangents or a trace will follow the forward passes from now on. At first they may.
   */
  void expectTangents(boolean expected);

  /** Adds to the parameters' gradient, given the gradient of N. */
  void backward(double[][] outGradient);

  /** The Jacobian of N times a direction. */
  void tangent(double[][] direction, double[][] out);

  /**
   * The exact divergence of N: a few passes' work with a light cone, and else one for each site.
   */
  void exactTrace(double[] out);
}
