package org.latdiff.internal.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static org.latdiff.internal.kernel.Vectors.SPECIES;
import static org.latdiff.internal.kernel.Vectors.WIDTH;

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
}
