package org.latdiff.network.internal.lanes;

import org.latdiff.kernel.internal.Rows;

/**
 * A differentiable map between fields that depends on time, for a batch of samples at once. Arrays
 * are laid out as [site][channel][lane], with one sample in each lane.
 *
 * <p>An instance is one thread's workspace. Derivatives refer to its latest forward pass. It offers
 * {@link #backward} if its {@link Parameters} are for training, and otherwise {@link #tangent}.
 */
public interface Network {
  /** The output for these inputs, at one time for each lane, given whether tangents may follow. */
  void forward(Rows input, double[] times, Rows output, boolean tangents);

  /** Adds to the parameters' gradient, given the gradient of the output. */
  void backward(Rows outputGradient);

  /** The change in the output for a small change in the input. */
  void tangent(Rows inputTangent, Rows outputTangent);
}
