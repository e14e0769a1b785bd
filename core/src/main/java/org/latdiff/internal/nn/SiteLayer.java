package org.latdiff.internal.nn;

import static org.latdiff.internal.kernel.Kernel.LANES;

/** A matrix on the channels of each site, followed by a time-dependent activation. */
final class SiteLayer {
  private final Dense matrix;
  private final Activation activation;
  private final int sites;
  private final int outBlock;
  private final float[] mixed;

  SiteLayer(
      Parameters parameters, String name, TimeBasis basis, Activation.Kind kind, int inputs, int outputs, int sites) {
    // A sigmoid's slope is a quarter, and SiLU layers here add to a residual stream.
    this.matrix = parameters.dense(name + ".weight", inputs, outputs, kind == Activation.Kind.SILU ? 0.6 : 3);
    this.activation = new Activation(parameters, name, basis, kind, outputs, sites);
    this.sites = sites;
    this.outBlock = outputs * LANES;
    this.mixed = new float[outBlock];
  }

  /** Call before the sites of a forward pass. */
  void begin() {
    activation.begin();
  }

  void forward(int site, float[] in, int inAt, float[] out, int outAt) {
    matrix.forward(in, inAt, activation.inputs(), activation.inputAt(site));
    activation.forward(site, out, outAt);
  }

  void tangent(int site, float[] in, int inAt, float[] out, int outAt) {
    matrix.forward(in, inAt, mixed, 0);
    activation.tangent(site, mixed, 0, out, outAt);
  }

  /** The tangent of a residual layer, whose input begins with the channels that it adds to. */
  void residualTangent(int site, float[] in, int inAt, float[] out, int outAt) {
    matrix.forward(in, inAt, mixed, 0);
    activation.tangent(site, mixed, in, inAt, out, outAt);
  }

  /** Adds every site to the parameters' gradient. */
  void backward(float[] outGradient, float[] in) {
    for (int site = 0; site < sites; site++) {
      activation.backward(site, outGradient, site * outBlock);
    }
    activation.finishBackward();
    matrix.accumulate(activation.inputs(), in, sites);
  }

  /** After {@link #backward}, the gradient of one site's input. */
  void inputGradient(int site, float[] inGradient, int inAt) {
    matrix.backward(activation.inputs(), site * outBlock, inGradient, inAt);
  }
}
