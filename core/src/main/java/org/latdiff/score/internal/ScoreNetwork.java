package org.latdiff.score.internal;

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

  /** Adds to the parameters' gradient, given the gradient of N. */
  void backward(double[][] outGradient);

  /** The Jacobian of N times a direction. */
  void tangent(double[][] direction, double[][] out);

  /** The exact divergence of N, where {@link Architecture#hasLightCone} says so. */
  void lightConeTrace(double[] out);
}
