package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.latdiff.kernel.internal.Rows;

/** A convolution, a time-dependent bias, GroupNorm, and a time-dependent SiLU. */
public final class ConvolutionBlock {
  private final int sites;
  private final int block;
  private final Convolution convolution;
  private final TimeBasis.Coefficients bias;
  private final GroupNorm norm;
  private final Activation activation;
  private final Rows output;

  public ConvolutionBlock(
      Parameters parameters,
      String name,
      TimeBasis basis,
      Stencil stencil,
      int inputs,
      int outputs) {
    this.sites = stencil.taps().length;
    this.block = outputs * LANES;
    this.convolution = new Convolution(parameters, name, stencil, inputs, outputs, 1);
    // With no bias, the norm would hide the size of its input from every later layer.
    this.bias = basis.new Coefficients(parameters, name + ".bias", outputs, 0, 2);
    this.norm = new GroupNorm(outputs, sites);
    this.activation = new Activation(parameters, name, basis, Activation.Kind.SILU, outputs, sites);
    this.output = new Rows(sites * block);
  }

  /** Each pass returns an array of the block's own, good until its next pass. */
  public Rows forward(Rows in) {
    Rows mixed = convolution.forward(in);
    for (int at = 0; at < mixed.length; at += block) {
      KERNEL.add(mixed, at, bias.values, 0, mixed, at, block);
    }
    Rows normalised = norm.forward(mixed);
    for (int site = 0; site < sites; site++) {
      KERNEL.copy(normalised, site * block, activation.inputs(), activation.inputAt(site), block);
      activation.forward(site, true, output, site * block);
    }
    return output;
  }

  public Rows tangent(Rows in) {
    Rows mixed = convolution.forward(in);
    norm.applyJacobian(mixed);
    for (int site = 0; site < sites; site++) {
      activation.tangent(site, mixed, site * block, output, site * block);
    }
    return output;
  }

  public Rows backward(Rows outGradient) {
    Rows gradient = activation.inputs();
    for (int site = 0; site < sites; site++) {
      KERNEL.copy(
          activation.backward(site, outGradient, site * block), 0, gradient, site * block, block);
    }
    norm.applyJacobian(gradient);
    for (int at = 0; at < gradient.length; at += block) {
      KERNEL.add(bias.gradient, 0, gradient, at, bias.gradient, 0, block);
    }
    return convolution.backward(gradient);
  }
}
