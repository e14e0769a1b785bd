package org.latdiff.internal.nn;

import static org.latdiff.internal.kernel.Kernels.KERNEL;
import static org.latdiff.internal.kernel.Kernel.LANES;

/** A convolution, a time-dependent bias, GroupNorm, and a time-dependent SiLU. */
final class ConvolutionBlock {
  private final int sites;
  private final int block;
  private final Convolution convolution;
  private final TimeCoefficients bias;
  private final GroupNorm norm;
  private final Activation activation;
  private final float[] output;

  ConvolutionBlock(Parameters parameters, String name, TimeBasis basis, Stencil stencil, int inputs, int outputs) {
    this.sites = stencil.taps().length;
    this.block = outputs * LANES;
    this.convolution = new Convolution(parameters, name, stencil, inputs, outputs, 1);
    // With no bias, the norm would hide the size of its input from every later layer.
    this.bias = TimeCoefficients.random(parameters, name + ".bias", basis, outputs);
    this.norm = new GroupNorm(outputs, sites);
    this.activation = new Activation(parameters, name, basis, Activation.Kind.SILU, outputs, sites);
    this.output = new float[sites * block];
  }

  /** Each pass returns an array of the block's own, good until its next pass. */
  float[] forward(float[] in) {
    float[] mixed = convolution.forward(in);
    bias.update();
    for (int at = 0; at < mixed.length; at += block) {
      KERNEL.add(mixed, at, bias.values(), 0, mixed, at, block);
    }
    float[] normalised = norm.forward(mixed);
    activation.begin();
    for (int site = 0; site < sites; site++) {
      System.arraycopy(normalised, site * block, activation.inputs(), activation.inputAt(site), block);
      activation.forward(site, output, site * block);
    }
    return output;
  }

  float[] tangent(float[] in) {
    float[] mixed = convolution.forward(in);
    norm.applyJacobian(mixed);
    for (int site = 0; site < sites; site++) {
      activation.tangent(site, mixed, site * block, output, site * block);
    }
    return output;
  }

  float[] backward(float[] outGradient) {
    for (int site = 0; site < sites; site++) {
      activation.backward(site, outGradient, site * block);
    }
    activation.finishBackward();
    float[] gradient = activation.inputs();
    norm.applyJacobian(gradient);
    for (int at = 0; at < gradient.length; at += block) {
      KERNEL.add(bias.gradient(), 0, gradient, at, bias.gradient(), 0, block);
    }
    bias.finishBackward();
    return convolution.backward(gradient);
  }
}
