package org.latdiff.internal.nn;

import static org.latdiff.internal.kernel.Kernel.LANES;

import org.jspecify.annotations.Nullable;
import org.latdiff.internal.kernel.Rows;

/** A matrix on the channels of each site, followed by a time-dependent activation. */
final class SiteLayer {
  private final Dense matrix;
  private final Activation activation;
  private final Rows mixed;

  SiteLayer(
      Parameters parameters,
      String name,
      TimeBasis basis,
      Activation.Kind kind,
      int inputs,
      int outputs,
      int sites) {
    // A sigmoid's slope is a quarter, and SiLU layers here add to a residual stream.
    this.matrix =
        parameters.dense(name + ".weight", inputs, outputs, kind == Activation.Kind.SILU ? 0.6 : 3);
    this.activation = new Activation(parameters, name, basis, kind, outputs, sites);
    this.mixed = new Rows(outputs * LANES);
  }

  /** Call before the sites of a forward pass, and say whether tangents will follow it. */
  void begin(boolean tangents) {
    activation.begin(tangents);
  }

  void forward(int site, Rows in, int inAt, Rows out, int outAt) {
    matrix.forward(in, inAt, activation.inputs(), activation.inputAt(site));
    activation.forward(site, out, outAt);
  }

  /** As a residual layer, whose input begins with the channels that it adds to. */
  void residualForward(int site, Rows in, Rows out, int outAt) {
    matrix.forward(in, 0, activation.inputs(), activation.inputAt(site));
    activation.forward(site, in, 0, out, outAt);
  }

  void tangent(int site, Rows in, int inAt, Rows out, int outAt) {
    matrix.forward(in, inAt, mixed, 0);
    activation.tangent(site, mixed, 0, out, outAt);
  }

  /** The matrix alone, for an input that many sites share. */
  void mix(Rows in, Rows out, int outAt) {
    matrix.forward(in, 0, out, outAt);
  }

  /** The tangent of an input that has been through {@link #mix}. */
  void tangentOfMixed(int site, Rows in, int inAt, Rows out, int outAt) {
    activation.tangent(site, in, inAt, out, outAt);
  }

  void residualTangent(int site, Rows in, Rows out, int outAt) {
    matrix.forward(in, 0, mixed, 0);
    activation.tangent(site, mixed, in, 0, out, outAt);
  }

  /** Adds a site to the parameters' gradient, and writes that of its input if there is a place. */
  void backward(
      int site, Rows outGradient, int outAt, Rows in, int inAt, @Nullable Rows inGradient) {
    Rows gradient = activation.backward(site, outGradient, outAt);
    matrix.accumulate(gradient, 0, in, inAt);
    if (inGradient != null) {
      matrix.backward(gradient, 0, inGradient, 0);
    }
  }

  /** One block for each site, free for the caller once that site's backward step is done. */
  Rows spent() {
    return activation.inputs();
  }

  /** Call after the sites of a backward pass. */
  void finishBackward() {
    activation.finishBackward();
  }
}
