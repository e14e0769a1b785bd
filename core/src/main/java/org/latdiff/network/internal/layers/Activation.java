package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.jspecify.annotations.Nullable;
import org.latdiff.kernel.internal.Rows;

/** f(scale(t) · a + shift(t)), site by site, with what its derivatives need. */
public final class Activation {
  /** The function f, and whether there is a shift. */
  public enum Kind {
    SILU,
    /** OddSigmoid with no shift, which would break its oddness. */
    ODD_SIGMOID,
    /** OddSigmoid with a shift. */
    BIASED_SIGMOID
  }

  private final Kind kind;
  private final int block;
  private final boolean training;
  private final TimeBasis.Coefficients scale;
  private final TimeBasis.@Nullable Coefficients shift;

  /** For tangents, the derivative at every site. Training finds it quicker to compute it again. */
  private final Rows slopes;

  /** In training, every site's input. Otherwise one site's, overwritten by the next. */
  private final Rows inputs;

  private final Rows zeros;
  private final Rows value;
  private final Rows slope;

  Activation(
      Parameters parameters, String name, TimeBasis basis, Kind kind, int channels, int sites) {
    this.kind = kind;
    this.block = channels * LANES;
    this.training = parameters.isTraining();
    this.scale = basis.new Coefficients(parameters, name + ".scale", channels, 1, 0);
    this.shift =
        kind == Kind.ODD_SIGMOID
            ? null
            : basis.new Coefficients(parameters, name + ".shift", channels, 0, 0);
    this.slopes = new Rows(training ? 0 : sites * block);
    this.inputs = new Rows(training ? sites * block : block);
    this.zeros = new Rows(block);
    this.value = new Rows(block);
    this.slope = new Rows(block);
  }

  /** The array into which the caller writes a site's input, at {@link #inputAt}. */
  Rows inputs() {
    return inputs;
  }

  int inputAt(int site) {
    return training ? site * block : 0;
  }

  void forward(int site, boolean tangents, Rows out, int outAt) {
    forward(site, tangents, zeros, 0, out, outAt);
  }

  /** The output plus a residual connection, given whether tangents will follow. */
  void forward(int site, boolean tangents, Rows residual, int residualAt, Rows out, int outAt) {
    boolean keepsSlopes = tangents && !training;
    if (kind == Kind.ODD_SIGMOID && !training) {
      KERNEL.oddUnit(
          inputs,
          scale.values,
          residual,
          residualAt,
          out,
          outAt,
          keepsSlopes ? slopes : slope,
          keepsSlopes ? site * block : 0,
          block);
    } else if (kind == Kind.SILU && !keepsSlopes) {
      scaleAndShift(site);
      KERNEL.sigmoid(value, slope, block);
      KERNEL.multiplyAdd(value, 0, slope, 0, residual, residualAt, out, outAt, block);
    } else {
      evaluate(site);
      KERNEL.add(value, 0, residual, residualAt, out, outAt, block);
      if (keepsSlopes) {
        KERNEL.multiply(slope, 0, scale.values, 0, slopes, site * block, block);
      }
    }
  }

  private void scaleAndShift(int site) {
    if (shift != null) {
      KERNEL.multiplyAdd(inputs, inputAt(site), scale.values, 0, shift.values, 0, value, 0, block);
    } else {
      KERNEL.multiply(inputs, inputAt(site), scale.values, 0, value, 0, block);
    }
  }

  private void evaluate(int site) {
    scaleAndShift(site);
    if (kind == Kind.SILU) {
      KERNEL.silu(value, 0, slope, 0, block);
    } else {
      KERNEL.oddSigmoid(value, 0, slope, 0, block);
    }
  }

  void tangent(int site, Rows in, int inAt, Rows out, int outAt) {
    KERNEL.multiply(slopes, site * block, in, inAt, out, outAt, block);
  }

  /** The tangent plus that of a residual connection. */
  void tangent(int site, Rows in, Rows residual, int residualAt, Rows out, int outAt) {
    KERNEL.multiplyAdd(slopes, site * block, in, 0, residual, residualAt, out, outAt, block);
  }

  /**
   * The gradient with respect to a site's input, in an array of its own that the next call reuses.
   */
  Rows backward(int site, Rows outGradient, int outAt) {
    evaluate(site);
    KERNEL.multiply(outGradient, outAt, slope, 0, slope, 0, block);
    if (shift != null) {
      KERNEL.add(shift.gradient, 0, slope, 0, shift.gradient, 0, block);
    }
    KERNEL.multiplyAdd(slope, 0, inputs, site * block, scale.gradient, 0, scale.gradient, 0, block);
    KERNEL.multiply(slope, 0, scale.values, 0, slope, 0, block);
    return slope;
  }
}
