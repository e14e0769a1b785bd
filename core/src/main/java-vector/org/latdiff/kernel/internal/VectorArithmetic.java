package org.latdiff.kernel.internal;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static org.latdiff.kernel.internal.Rows.PAD;
import static org.latdiff.kernel.internal.Vectors.SPECIES;
import static org.latdiff.kernel.internal.Vectors.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.jspecify.annotations.Nullable;

/** Single operations on the Vector API, each in a flat loop of its own. */
final class VectorArithmetic implements RowArithmetic {
  @Override
  public void combine(
      float k, Rows a, @Nullable Rows b, float l, @Nullable Rows c, Rows out, int length) {
    if (b == null) {
      if (c == null) {
        line(k, a.data, l, out.data, PAD + length);
      } else {
        sum(k, a.data, l, c.data, out.data, PAD + length);
      }
    } else if (c == null) {
      product(k, a.data, b.data, l, out.data, PAD + length);
    } else {
      productAndSum(k, a.data, b.data, l, c.data, out.data, PAD + length);
    }
  }

  private static void line(float k, float[] a, float l, float[] out, int end) {
    FloatVector factor = broadcast(SPECIES, k);
    FloatVector addend = broadcast(SPECIES, l);
    for (int i = PAD; i < end; i += WIDTH) {
      fromArray(SPECIES, a, i).fma(factor, addend).intoArray(out, i);
    }
  }

  private static void sum(float k, float[] a, float l, float[] c, float[] out, int end) {
    FloatVector factor = broadcast(SPECIES, k);
    FloatVector other = broadcast(SPECIES, l);
    for (int i = PAD; i < end; i += WIDTH) {
      fromArray(SPECIES, a, i).fma(factor, fromArray(SPECIES, c, i).mul(other)).intoArray(out, i);
    }
  }

  private static void product(float k, float[] a, float[] b, float l, float[] out, int end) {
    FloatVector factor = broadcast(SPECIES, k);
    FloatVector addend = broadcast(SPECIES, l);
    for (int i = PAD; i < end; i += WIDTH) {
      fromArray(SPECIES, a, i).fma(fromArray(SPECIES, b, i).mul(factor), addend).intoArray(out, i);
    }
  }

  private static void productAndSum(
      float k, float[] a, float[] b, float l, float[] c, float[] out, int end) {
    FloatVector factor = broadcast(SPECIES, k);
    FloatVector other = broadcast(SPECIES, l);
    for (int i = PAD; i < end; i += WIDTH) {
      fromArray(SPECIES, a, i)
          .fma(fromArray(SPECIES, b, i).mul(factor), fromArray(SPECIES, c, i).mul(other))
          .intoArray(out, i);
    }
  }

  @Override
  public void divide(Rows a, Rows b, Rows out, int length) {
    for (int i = PAD; i < PAD + length; i += WIDTH) {
      fromArray(SPECIES, a.data, i).div(fromArray(SPECIES, b.data, i)).intoArray(out.data, i);
    }
  }

  @Override
  public void abs(Rows a, Rows out, int length) {
    for (int i = PAD; i < PAD + length; i += WIDTH) {
      fromArray(SPECIES, a.data, i).abs().intoArray(out.data, i);
    }
  }

  @Override
  public void sqrt(Rows a, Rows out, int length) {
    for (int i = PAD; i < PAD + length; i += WIDTH) {
      fromArray(SPECIES, a.data, i).sqrt().intoArray(out.data, i);
    }
  }

  @Override
  public void exp(Rows a, Rows out, int length) {
    FloatVector rate = broadcast(SPECIES, Series.LOG2_E);
    FloatVector rounder = broadcast(SPECIES, Series.BIASED_ROUNDER);
    for (int i = PAD; i < PAD + length; i += WIDTH) {
      FloatVector x =
          fromArray(SPECIES, a.data, i).min(Series.MOST_EXPONENT).max(-Series.MOST_EXPONENT);
      FloatVector rounded = x.fma(rate, rounder);
      FloatVector f = x.fma(rate, rounder.sub(rounded));
      f.fma(Series.EXP_5, Series.EXP_4)
          .fma(f, broadcast(SPECIES, Series.EXP_3))
          .fma(f, broadcast(SPECIES, Series.EXP_2))
          .fma(f, broadcast(SPECIES, Series.EXP_1))
          .fma(f, broadcast(SPECIES, 1f))
          .mul(
              rounded
                  .reinterpretAsInts()
                  .lanewise(LSHL, Series.MANTISSA_BITS)
                  .reinterpretAsFloats())
          .intoArray(out.data, i);
    }
  }

  /** With x = 2ⁿ m and m near 1, log m is 2 atanh((m − 1) / (m + 1)). */
  @Override
  public void log(Rows a, Rows out, int length) {
    for (int i = PAD; i < PAD + length; i += WIDTH) {
      FloatVector x = fromArray(SPECIES, a.data, i);
      IntVector bits = x.reinterpretAsInts();
      IntVector power = bits.sub(Series.ROOT_HALF).lanewise(ASHR, Series.MANTISSA_BITS);
      FloatVector m = bits.sub(power.lanewise(LSHL, Series.MANTISSA_BITS)).reinterpretAsFloats();
      FloatVector s = m.sub(1).div(m.add(1));
      FloatVector s2 = s.mul(s);
      FloatVector series =
          s2.fma(2f / 9, 2f / 7)
              .fma(s2, broadcast(SPECIES, 2f / 5))
              .fma(s2, broadcast(SPECIES, 2f / 3))
              .fma(s2, broadcast(SPECIES, 2f))
              .mul(s);
      power
          .add(Series.ROUNDER_BITS)
          .reinterpretAsFloats()
          .sub(Series.ROUNDER)
          .fma(broadcast(SPECIES, Series.LN_2), series)
          .add(x.sqrt().mul(0))
          .intoArray(out.data, i);
    }
  }
}
