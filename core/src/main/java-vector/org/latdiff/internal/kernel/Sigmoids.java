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
    FloatVector most = broadcast(SPECIES, Series.EXP_LIMIT);
    FloatVector least = broadcast(SPECIES, -Series.EXP_LIMIT);
    FloatVector rounder = broadcast(SPECIES, Series.ROUNDER);
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector x = FloatVector.fromArray(SPECIES, in, inAt + i).neg();
      // Blends, since min and max take several instructions to honour Java's rules for NaN.
      x = x.blend(most, most.lt(x));
      x = x.blend(least, x.lt(least));
      FloatVector rounded = x.fma(broadcast(SPECIES, Series.LOG2_E), rounder);
      FloatVector r = rounded.sub(rounder).fma(broadcast(SPECIES, -Series.LN_2), x);
      FloatVector power =
          rounded
              .reinterpretAsInts()
              .add(Series.EXPONENT_BIAS)
              .lanewise(VectorOperators.LSHL, Series.MANTISSA_BITS)
              .reinterpretAsFloats();
      FloatVector denominator =
          r.fma(Series.EXP_6, Series.EXP_5)
              .fma(r, broadcast(SPECIES, Series.EXP_4))
              .fma(r, broadcast(SPECIES, Series.EXP_3))
              .fma(r, broadcast(SPECIES, Series.EXP_2))
              .fma(r, one)
              .fma(r, one)
              .mul(power)
              .add(one);
      one.div(denominator).intoArray(out, outAt + i);
    }
  }
}
