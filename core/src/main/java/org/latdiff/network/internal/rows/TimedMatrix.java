package org.latdiff.network.internal.rows;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.latdiff.kernel.internal.Kernel;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.layers.TimeBasis;
import org.latdiff.util.internal.Sums;

/** A matrix whose entries are polynomials in the signal z, which all lanes share. */
public final class TimedMatrix implements Parameters.Layer {
  private static final int TERMS = 5;

  private final int terms;

  final int inputs;
  final int outputs;
  final float[] packed;
  final float[] packedTranspose;

  /** The gradient of the entries at the present z, lane by lane. */
  final Rows entryGradient;

  private final int offset;
  private final int power;
  private final float[] coefficients;
  private final Rows coefficientGradient;
  private float[] basis = {};

  /** Its entries fall as this power of z, as the terms that they stand for do. */
  public TimedMatrix(
      Parameters parameters, String name, int inputs, int outputs, int power, double gain) {
    this(parameters, name, inputs, outputs, power, gain, TERMS);
  }

  /** A matrix that does not depend on z. */
  public static TimedMatrix constant(
      Parameters parameters, String name, int inputs, int outputs, double gain) {
    return new TimedMatrix(parameters, name, inputs, outputs, 0, gain, 1);
  }

  private TimedMatrix(
      Parameters parameters,
      String name,
      int inputs,
      int outputs,
      int power,
      double gain,
      int terms) {
    this.terms = terms;
    this.inputs = inputs;
    this.outputs = outputs;
    this.power = power;
    this.offset = parameters.tensor(name, inputs, outputs, gain).offset();
    if (terms > 1) {
      parameters.tensor(name + ".time", inputs, (terms - 1) * outputs, 0);
    }
    this.coefficients = new float[terms * inputs * outputs];
    this.packed = new float[Kernel.packedLength(inputs, outputs)];
    this.packedTranspose = new float[Kernel.packedLength(outputs, inputs)];
    this.entryGradient = new Rows(parameters.isTraining() ? inputs * outputs * LANES : 0);
    this.coefficientGradient = new Rows(terms * entryGradient.length);
    parameters.add(this);
  }

  void moveTo(double z) {
    double[] values = new double[terms];
    TimeBasis.chebyshev(z, StrictMath.pow(z, power), values);
    basis = Sums.narrowed(values);
    for (int o = 0; o < outputs; o++) {
      for (int i = 0; i < inputs; i++) {
        float entry = 0;
        for (int degree = 0; degree < terms; degree++) {
          entry += basis[degree] * coefficients[(degree * outputs + o) * inputs + i];
        }
        packed[Kernel.packedIndex(o, i, inputs)] = entry;
        packedTranspose[Kernel.packedIndex(i, o, outputs)] = entry;
      }
    }
  }

  /** Passes the gradient of the entries on to their coefficients, before z moves. */
  void settleGradient() {
    int length = entryGradient.length;
    for (int degree = 0; degree < terms; degree++) {
      for (int i = 0; i < length; i++) {
        int at = degree * length + i;
        coefficientGradient.set(
            at, coefficientGradient.get(at) + basis[degree] * entryGradient.get(i));
      }
    }
    entryGradient.fill(0);
  }

  @Override
  public void load(float[] values) {
    System.arraycopy(values, offset, coefficients, 0, coefficients.length);
  }

  @Override
  public void takeGradient(float[] gradient) {
    for (int i = 0; i < coefficients.length; i++) {
      float sum = 0;
      for (int lane = 0; lane < LANES; lane++) {
        sum += coefficientGradient.get(i * LANES + lane);
      }
      gradient[offset + i] = sum;
    }
    coefficientGradient.fill(0);
  }

  @Override
  public void takeLaneGradients(Rows gradients) {
    KERNEL.copy(coefficientGradient, 0, gradients, offset * LANES, coefficientGradient.length);
    coefficientGradient.fill(0);
  }
}
