package org.latdiff.internal.nn;

import static org.latdiff.internal.kernel.Kernel.LANES;
import static org.latdiff.internal.kernel.Kernel.PARTIALS;
import static org.latdiff.internal.kernel.Kernels.KERNEL;

import java.util.Arrays;
import org.latdiff.internal.kernel.Kernel;

/** A matrix that acts on the channels of a site. Being linear, it is its own tangent. */
final class Dense {
  /** Sites whose rows stay in cache while every tile of the gradient passes over them. */
  private static final int CHUNK = 16;

  private final int inputs;
  private final int outputs;
  private final int offset;
  private final float[] packed;
  private final float[] packedTranspose;
  private final float[] partialGradient;

  Dense(Parameters.Tensor tensor, boolean training) {
    this.inputs = tensor.columns();
    this.outputs = tensor.rows();
    this.offset = tensor.offset();
    this.packed = new float[Kernel.packedLength(inputs, outputs)];
    this.packedTranspose = new float[training ? Kernel.packedLength(outputs, inputs) : 0];
    this.partialGradient = new float[training ? tensor.size() * PARTIALS : 0];
  }

  void load(float[] values) {
    for (int o = 0; o < outputs; o++) {
      for (int i = 0; i < inputs; i++) {
        packed[Kernel.packedIndex(o, i, inputs)] = values[offset + o * inputs + i];
      }
    }
    if (packedTranspose.length > 0) {
      for (int o = 0; o < outputs; o++) {
        for (int i = 0; i < inputs; i++) {
          packedTranspose[Kernel.packedIndex(i, o, outputs)] = values[offset + o * inputs + i];
        }
      }
    }
  }

  /** At one site. */
  void forward(float[] in, int inAt, float[] out, int outAt) {
    KERNEL.mix(packed, inputs, outputs, in, inAt, out, outAt);
  }

  /** The gradient of the input at one site, from that of the output. */
  void backward(float[] outGradient, int outAt, float[] inGradient, int inAt) {
    KERNEL.mix(packedTranspose, outputs, inputs, outGradient, outAt, inGradient, inAt);
  }

  /** Adds the first {@code sites} sites to the gradient of the matrix. */
  void accumulate(float[] outGradient, float[] in, int sites) {
    for (int site = 0; site < sites; site += CHUNK) {
      KERNEL.correlate(
          outGradient,
          site * outputs * LANES,
          outputs,
          in,
          site * inputs * LANES,
          inputs,
          Math.min(CHUNK, sites - site),
          partialGradient);
    }
  }

  void takeGradient(float[] gradient) {
    float[] p = partialGradient;
    for (int i = 0; i < inputs * outputs; i++) {
      float sum = 0;
      for (int at = i * PARTIALS; at < (i + 1) * PARTIALS; at += 4) {
        sum += (p[at] + p[at + 1]) + (p[at + 2] + p[at + 3]);
      }
      gradient[offset + i] = sum;
    }
    Arrays.fill(p, 0);
  }
}
