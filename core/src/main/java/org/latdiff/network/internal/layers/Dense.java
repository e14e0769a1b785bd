package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernel.PARTIALS;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.kernel.internal.Rows;

/** A matrix that acts on the channels of a site. Being linear, it is its own tangent. */
public final class Dense implements Parameters.Layer {
  private final int inputs;
  private final int outputs;
  private final int offset;
  private final float[] packed;
  private final float[] packedTranspose;
  private final Rows partialGradient;

  /** Null if each lane keeps its own gradient. */
  private final @Nullable WeightGradient weightGradient;

  /** A new matrix among these parameters. */
  public Dense(Parameters parameters, String name, int inputs, int outputs, double gain) {
    boolean training = parameters.isTraining();
    this.weightGradient = parameters.isByLane() ? null : parameters.weightGradient;
    this.inputs = inputs;
    this.outputs = outputs;
    this.offset = parameters.tensor(name, inputs, outputs, gain).offset();
    this.packed = new float[Kernel.packedLength(inputs, outputs)];
    this.packedTranspose = new float[training ? Kernel.packedLength(outputs, inputs) : 0];
    this.partialGradient =
        new Rows(training ? inputs * outputs * (weightGradient == null ? LANES : PARTIALS) : 0);
    parameters.add(this);
  }

  @Override
  public void load(float[] values) {
    for (int o = 0; o < outputs; o++) {
      for (int i = 0; i < inputs; i++) {
        packed[Kernel.packedIndex(o, i, inputs)] = values[offset + o * inputs + i];
        if (packedTranspose.length > 0) {
          packedTranspose[Kernel.packedIndex(i, o, outputs)] = values[offset + o * inputs + i];
        }
      }
    }
  }

  /** At one site. */
  public void forward(Rows in, int inAt, Rows out, int outAt) {
    KERNEL.mix(packed, inputs, outputs, in, inAt, out, outAt);
  }

  /** The gradient of the input at one site, from that of the output. */
  public void backward(Rows outGradient, int outAt, Rows inGradient, int inAt) {
    KERNEL.mix(packedTranspose, outputs, inputs, outGradient, outAt, inGradient, inAt);
  }

  /** Adds one site to the gradient of the matrix. */
  public void accumulate(Rows outGradient, int outAt, Rows in, int inAt) {
    if (weightGradient == null) {
      KERNEL.outer(
          outGradient, new int[] {outAt}, outputs, in, new int[] {inAt}, inputs, partialGradient);
      return;
    }
    weightGradient.select(partialGradient, outputs, inputs);
    weightGradient.add(outGradient, outAt, in, inAt);
  }

  @Override
  public void takeLaneGradients(Rows gradients) {
    KERNEL.copy(partialGradient, 0, gradients, offset * LANES, partialGradient.length);
    partialGradient.fill(0);
  }

  @Override
  public void takeGradient(float[] gradient) {
    Objects.requireNonNull(weightGradient).flush();
    Rows p = partialGradient;
    for (int i = 0; i < inputs * outputs; i++) {
      float sum = 0;
      for (int at = i * PARTIALS; at < (i + 1) * PARTIALS; at += 4) {
        sum += (p.get(at) + p.get(at + 1)) + (p.get(at + 2) + p.get(at + 3));
      }
      gradient[offset + i] = sum;
    }
    p.fill(0);
  }
}
