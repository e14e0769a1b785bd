package org.latdiff.kernel.internal;

import static jdk.incubator.vector.FloatVector.broadcast;
import static org.latdiff.kernel.internal.Vectors.SPECIES;
import static org.latdiff.kernel.internal.Vectors.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** The logistic function. */
final class Sigmoids {
  private Sigmoids() {}

  /** out = 1 / (1 + exp(−in)). In one loop the division runs beside the next polynomial. */
  static void gate(float[] in, int inAt, float[] out, int outAt, int length) {
    FloatVector one = broadcast(SPECIES, 1f);
    FloatVector slope = broadcast(SPECIES, -Series.LOG2_E);
    FloatVector rounder = broadcast(SPECIES, Series.BIASED_ROUNDER);
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector x = FloatVector.fromArray(SPECIES, in, inAt + i);
      FloatVector rounded = x.fma(slope, rounder);
      FloatVector f = x.fma(slope, rounder.sub(rounded));
      // On integers, since min and max of floats take several instructions to honour NaN.
      FloatVector power =
          rounded
              .reinterpretAsInts()
              .max(Series.LEAST_POWER)
              .min(Series.MOST_POWER)
              .lanewise(VectorOperators.LSHL, Series.MANTISSA_BITS)
              .reinterpretAsFloats();
      FloatVector denominator =
          f.fma(Series.EXP_5, Series.EXP_4)
              .fma(f, broadcast(SPECIES, Series.EXP_3))
              .fma(f, broadcast(SPECIES, Series.EXP_2))
              .fma(f, broadcast(SPECIES, Series.EXP_1))
              .fma(f, one)
              .fma(power, one);
      one.div(denominator).intoArray(out, outAt + i);
    }
  }

  /**
   * The same logistic function within a whole unit, since a helper that returns a vector would
   * allocate.
   */
  static void oddUnit(
      float[] in,
      float[] scales,
      float[] residual,
      int residualAt,
      float[] out,
      int outAt,
      float[] slopes,
      int slopeAt,
      int length) {
    FloatVector one = broadcast(SPECIES, 1f);
    FloatVector slope = broadcast(SPECIES, -Series.LOG2_E);
    FloatVector rounder = broadcast(SPECIES, Series.BIASED_ROUNDER);
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector scale = FloatVector.fromArray(SPECIES, scales, Rows.PAD + i);
      FloatVector x = FloatVector.fromArray(SPECIES, in, Rows.PAD + i).mul(scale);
      FloatVector rounded = x.fma(slope, rounder);
      FloatVector f = x.fma(slope, rounder.sub(rounded));
      FloatVector power =
          rounded
              .reinterpretAsInts()
              .max(Series.LEAST_POWER)
              .min(Series.MOST_POWER)
              .lanewise(VectorOperators.LSHL, Series.MANTISSA_BITS)
              .reinterpretAsFloats();
      FloatVector gate =
          one.div(
              f.fma(Series.EXP_5, Series.EXP_4)
                  .fma(f, broadcast(SPECIES, Series.EXP_3))
                  .fma(f, broadcast(SPECIES, Series.EXP_2))
                  .fma(f, broadcast(SPECIES, Series.EXP_1))
                  .fma(f, one)
                  .fma(power, one));
      gate.sub(broadcast(SPECIES, 0.5f))
          .add(FloatVector.fromArray(SPECIES, residual, residualAt + i))
          .intoArray(out, outAt + i);
      gate.mul(one.sub(gate)).mul(scale).intoArray(slopes, slopeAt + i);
    }
  }
}
