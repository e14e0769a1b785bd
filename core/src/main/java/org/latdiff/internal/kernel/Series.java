package org.latdiff.internal.kernel;

/**
 * Constants of the polynomials behind exp, sin and cos. The JDK's vector versions of these round
 * differently before and after compilation, which would make a run unrepeatable.
 */
final class Series {
  /** 1.5 × 2²³: adding it rounds to an integer, which then sits in the low bits. */
  static final float ROUNDER = 0x1.8p23f;

  static final int MANTISSA_BITS = 23;
  static final int EXPONENT_BIAS = 127;

  /** Keeps 2^n and its reciprocal far from overflow and from the slow subnormal range. */
  static final float EXP_LIMIT = 30f;

  static final float LOG2_E = (float) (1 / StrictMath.log(2));
  static final float LN_2 = (float) StrictMath.log(2);

  // Taylor coefficients of exp, good to 2e-7 for |r| ≤ ln 2 / 2.
  static final float EXP_2 = 1f / 2;
  static final float EXP_3 = 1f / 6;
  static final float EXP_4 = 1f / 24;
  static final float EXP_5 = 1f / 120;
  static final float EXP_6 = 1f / 720;

  static final float INVERSE_PI = (float) (1 / Math.PI);

  /** π in two parts; the first is short, so that its multiples are exact. */
  static final float PI_HIGH = 3.140625f;

  static final float PI_LOW = (float) (Math.PI - PI_HIGH);

  // Taylor coefficients of sin and cos, good to 1e-7 for |r| ≤ π / 2.
  static final float SIN_3 = -1f / 6;
  static final float SIN_5 = 1f / 120;
  static final float SIN_7 = -1f / 5_040;
  static final float SIN_9 = 1f / 362_880;
  static final float SIN_11 = -1f / 39_916_800;
  static final float COS_2 = -1f / 2;
  static final float COS_4 = 1f / 24;
  static final float COS_6 = -1f / 720;
  static final float COS_8 = 1f / 40_320;
  static final float COS_10 = -1f / 3_628_800;
  static final float COS_12 = 1f / 479_001_600;

  private Series() {}
}
