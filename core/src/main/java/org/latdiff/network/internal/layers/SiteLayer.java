package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;

import org.jspecify.annotations.Nullable;
import org.latdiff.kernel.internal.Rows;

/** A matrix on the channels of each site, followed by a time-dependent activation. */
public final class SiteLayer {
  private final Dense matrix;
  private final Activation activation;
  private final Rows mixed;

  public SiteLayer(
      Parameters parameters,
      String name,
      TimeBasis basis,
      Activation.Kind kind,
      int inputs,
      int outputs,
      int sites) {
    // A sigmoid's slope is a quarter, and SiLU layers here add to a residual stream.
    this.matrix =
        new Dense(
            parameters, name + ".weight", inputs, outputs, kind == Activation.Kind.SILU ? 0.6 : 3);
    this.activation = new Activation(parameters, name, basis, kind, outputs, sites);
    this.mixed = new Rows(outputs * LANES);
  }

  /** At one site, given whether tangents will follow. */
  public void forward(int site, boolean tangents, Rows in, int inAt, Rows out, int outAt) {
    matrix.forward(in, inAt, activation.inputs(), activation.inputAt(site));
    activation.forward(site, tangents, out, outAt);
  }

  /** As a residual layer, whose input begins with the channels that it adds to. */
  public void residualForward(int site, boolean tangents, Rows in, int inAt, Rows out, int outAt) {
    matrix.forward(in, inAt, activation.inputs(), activation.inputAt(site));
    activation.forward(site, tangents, in, inAt, out, outAt);
  }

  public void tangent(int site, Rows in, int inAt, Rows out, int outAt) {
    matrix.forward(in, inAt, mixed, 0);
    activation.tangent(site, mixed, 0, out, outAt);
  }

  /** The matrix alone, for an input that many sites share. */
  public void mix(Rows in, Rows out, int outAt) {
    matrix.forward(in, 0, out, outAt);
  }

  /** The tangent of an input that has been through {@link #mix}. */
  public void tangentOfMixed(int site, Rows in, int inAt, Rows out, int outAt) {
    activation.tangent(site, in, inAt, out, outAt);
  }

  public void residualTangent(int site, Rows in, int inAt, Rows out, int outAt) {
    matrix.forward(in, inAt, mixed, 0);
    activation.tangent(site, mixed, in, inAt, out, outAt);
  }

  /** Adds a site to the parameters' gradient, and writes that of its input if there is a place. */
  public void backward(
      int site, Rows outGradient, int outAt, Rows in, int inAt, @Nullable Rows inGradient) {
    Rows gradient = activation.backward(site, outGradient, outAt);
    matrix.accumulate(gradient, 0, in, inAt);
    if (inGradient != null) {
      matrix.backward(gradient, 0, inGradient, 0);
    }
  }

  /** One block for each site, free for the caller once that site's backward step is done. */
  public Rows spent() {
    return activation.inputs();
  }
}
