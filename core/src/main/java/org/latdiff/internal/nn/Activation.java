package org.latdiff.internal.nn;

import org.jspecify.annotations.Nullable;

import static org.latdiff.internal.kernel.Kernel.LANES;
import static org.latdiff.internal.kernel.Kernels.KERNEL;

/** f(scale(t) · a + shift(t)), site by site, with what its derivatives need. */
final class Activation {
  /** The function f, and whether there is a shift. */
  enum Kind {
    SILU,
    /** OddSigmoid with no shift, which would break its oddness. */
    ODD_SIGMOID,
    /** OddSigmoid with a shift. */
    BIASED_SIGMOID
  }

  private final Kind kind;
  private final int block;
  private final boolean training;
  private final TimeCoefficients scale;
  private final @Nullable TimeCoefficients shift;

  /** In training, the derivative of f. Otherwise that times the scale, as tangents need. */
  private final float[] slopes;

  /** In training, every site's input. Otherwise one site's, overwritten by the next. */
  private final float[] inputs;

  Activation(Parameters parameters, String name, TimeBasis basis, Kind kind, int channels, int sites) {
    this.kind = kind;
    this.block = channels * LANES;
    this.training = parameters.isTraining();
    this.scale = TimeCoefficients.restingAt(1, parameters, name + ".scale", basis, channels);
    this.shift = kind == Kind.ODD_SIGMOID ? null : TimeCoefficients.restingAt(0, parameters, name + ".shift", basis, channels);
    this.slopes = new float[sites * block];
    this.inputs = new float[training ? sites * block : block];
  }

  /** Call before the sites of a forward pass. */
  void begin() {
    scale.update();
    if (shift != null) {
      shift.update();
    }
  }

  /** The array into which the caller writes a site's input, at {@link #inputAt}. */
  float[] inputs() {
    return inputs;
  }

  int inputAt(int site) {
    return training ? site * block : 0;
  }

  void forward(int site, float[] out, int outAt) {
    if (shift != null) {
      KERNEL.multiplyAdd(inputs, inputAt(site), scale.values(), 0, shift.values(), 0, out, outAt, block);
    } else {
      KERNEL.multiply(inputs, inputAt(site), scale.values(), 0, out, outAt, block);
    }
    if (kind == Kind.SILU) {
      KERNEL.silu(out, outAt, slopes, site * block, block);
    } else {
      KERNEL.oddSigmoid(out, outAt, slopes, site * block, block);
    }
    if (!training) {
      KERNEL.multiply(slopes, site * block, scale.values(), 0, slopes, site * block, block);
    }
  }

  void tangent(int site, float[] in, int inAt, float[] out, int outAt) {
    KERNEL.multiply(slopes, site * block, in, inAt, out, outAt, block);
  }

  /** The tangent plus that of a residual connection. */
  void tangent(int site, float[] in, float[] residual, int residualAt, float[] out, int outAt) {
    KERNEL.multiplyAdd(slopes, site * block, in, 0, residual, residualAt, out, outAt, block);
  }

  /** Replaces a site's entry in {@link #inputs} by the gradient with respect to it. */
  void backward(int site, float[] outGradient, int outAt) {
    int at = site * block;
    KERNEL.multiply(outGradient, outAt, slopes, at, slopes, at, block);
    if (shift != null) {
      KERNEL.add(shift.gradient(), 0, slopes, at, shift.gradient(), 0, block);
    }
    KERNEL.multiplyAdd(slopes, at, inputs, at, scale.gradient(), 0, scale.gradient(), 0, block);
    KERNEL.multiply(slopes, at, scale.values(), 0, inputs, at, block);
  }

  /** Call after the sites of a backward pass. */
  void finishBackward() {
    scale.finishBackward();
    if (shift != null) {
      shift.finishBackward();
    }
  }
}
