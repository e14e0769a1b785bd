package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.latdiff.kernel.internal.Rows;

/** One number at each site: a sum of its channels, with weights that depend on time. */
public final class Readout {
  /** Keeps one step of the optimiser, summed over channels, from moving the output too far. */
  private static final float GAIN = 0.25f;

  private final int channels;
  private final int block;
  private final TimeBasis.Coefficients weights;
  private final Rows terms;

  /** It starts at zero, so an untrained model leaves the prior as it is. */
  public Readout(Parameters parameters, TimeBasis basis, int channels) {
    this.channels = channels;
    this.block = channels * LANES;
    this.weights = basis.new Coefficients(parameters, "readout", channels, 0, 0);
    this.terms = new Rows(block);
  }

  /** Being linear, this is also the tangent. */
  public void forward(Rows in, int inAt, Rows out, int outAt) {
    KERNEL.weigh(GAIN, in, inAt, weights.values, channels, out, outAt);
  }

  /** Replaces the input of a site by its gradient. */
  public void backward(Rows outGradient, int outAt, Rows in, int inAt) {
    KERNEL.scale(GAIN, outGradient, outAt, terms, 0, LANES);
    KERNEL.spread(terms, 0, 0, channels, terms, 0, LANES);
    KERNEL.multiplyAdd(terms, 0, in, inAt, weights.gradient, 0, weights.gradient, 0, block);
    KERNEL.multiply(terms, 0, weights.values, 0, in, inAt, block);
  }
}
