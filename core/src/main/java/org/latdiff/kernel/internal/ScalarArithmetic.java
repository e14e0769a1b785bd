package org.latdiff.kernel.internal;

import static org.latdiff.kernel.internal.Jvm.fma;

import org.jspecify.annotations.Nullable;

/** The plain-Java twin of the vector arithmetic. */
final class ScalarArithmetic implements RowArithmetic {
  @Override
  public void combine(
      float k, Rows a, @Nullable Rows b, float l, @Nullable Rows c, Rows out, int length) {
    for (int i = 0; i < length; i++) {
      float addend = c == null ? l : c.get(i) * l;
      out.set(i, fma(a.get(i), b == null ? k : b.get(i) * k, addend));
    }
  }

  @Override
  public void divide(Rows a, Rows b, Rows out, int length) {
    for (int i = 0; i < length; i++) {
      out.set(i, a.get(i) / b.get(i));
    }
  }

  @Override
  public void abs(Rows a, Rows out, int length) {
    for (int i = 0; i < length; i++) {
      out.set(i, Math.abs(a.get(i)));
    }
  }

  @Override
  public void sqrt(Rows a, Rows out, int length) {
    for (int i = 0; i < length; i++) {
      out.set(i, (float) Math.sqrt(a.get(i)));
    }
  }

  @Override
  public void exp(Rows a, Rows out, int length) {
    for (int i = 0; i < length; i++) {
      float x = Math.max(Math.min(a.get(i), Series.MOST_EXPONENT), -Series.MOST_EXPONENT);
      float rounded = fma(x, Series.LOG2_E, Series.BIASED_ROUNDER);
      float f = fma(x, Series.LOG2_E, Series.BIASED_ROUNDER - rounded);
      float series = fma(fma(f, Series.EXP_5, Series.EXP_4), f, Series.EXP_3);
      series = fma(fma(fma(series, f, Series.EXP_2), f, Series.EXP_1), f, 1);
      out.set(
          i,
          series * Float.intBitsToFloat(Float.floatToRawIntBits(rounded) << Series.MANTISSA_BITS));
    }
  }

  @Override
  public void log(Rows a, Rows out, int length) {
    for (int i = 0; i < length; i++) {
      float x = a.get(i);
      int bits = Float.floatToRawIntBits(x);
      int power = (bits - Series.ROOT_HALF) >> Series.MANTISSA_BITS;
      float m = Float.intBitsToFloat(bits - (power << Series.MANTISSA_BITS));
      float s = (m - 1) / (m + 1);
      float s2 = s * s;
      float series = fma(fma(fma(fma(s2, 2f / 9, 2f / 7), s2, 2f / 5), s2, 2f / 3), s2, 2) * s;
      float whole = Float.intBitsToFloat(power + Series.ROUNDER_BITS) - Series.ROUNDER;
      out.set(i, fma(whole, Series.LN_2, series) + (float) Math.sqrt(x) * 0);
    }
  }
}
