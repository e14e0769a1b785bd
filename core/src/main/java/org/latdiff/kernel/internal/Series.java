package org.latdiff.kernel.internal;

/**
 * Constants of the polynomials behind exp, sin and cos. The JDK's vector versions of these round
 * differently before and after compilation, which would make a run unrepeatable.
 */
final class Series {
  /** 1.5 × 2²³: adding it rounds to an integer, which then sits in the low bits. */
  static final float ROUNDER = 0x1.8p23f;

  static final int MANTISSA_BITS = 23;

  /** Adding this leaves n + 127 in the low bits, which a shift turns into 2^n. */
  static final float BIASED_ROUNDER = ROUNDER + 127;

  // Bounds on those bits keep 2^n and its reciprocal far from overflow and from slow subnormals.
  static final int LEAST_POWER = Float.floatToRawIntBits(BIASED_ROUNDER - 43);
  static final int MOST_POWER = Float.floatToRawIntBits(BIASED_ROUNDER + 43);

  static final float LOG2_E = (float) (1 / StrictMath.log(2));

  // A minimax fit of 2^f, good to 1e-7 for |f| ≤ 1/2.
  static final float EXP_1 = 0.693147f;
  static final float EXP_2 = 0.24022242f;
  static final float EXP_3 = 0.055507336f;
  static final float EXP_4 = 0.009671513f;
  static final float EXP_5 = 0.0013264727f;

  /** The largest number whose exponential is taken. */
  static final float MOST_EXPONENT = 80;

  // For the logarithm, whose mantissas begin at the root of 1/2.
  static final int ROOT_HALF = Float.floatToRawIntBits((float) Math.sqrt(0.5));
  static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);
  static final float LN_2 = (float) StrictMath.log(2);

  /** The bits of a loss whose exp(−loss) is below every uniform number. */
  static final int HOPELESS_LOSS = Float.floatToRawIntBits(20);

  // Random bits under the exponent of 1 lie in [1, 2), and less this they lie evenly within (0, 1).
  static final int ONE = Float.floatToRawIntBits(1);
  static final float BELOW_ONE = 1 - 0x1p-24f;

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
