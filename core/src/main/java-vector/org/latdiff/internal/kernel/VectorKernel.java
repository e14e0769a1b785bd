package org.latdiff.internal.kernel;

import static org.latdiff.internal.kernel.Vectors.WIDTH;
import static org.latdiff.internal.kernel.Vectors.load;
import static org.latdiff.internal.kernel.Vectors.splat;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The kernel on the Vector API. No vector is passed to a method of ours or returned from a long
 * one: if the compiler declined to inline it, the vector would be allocated.
 */
final class VectorKernel implements Kernel {
  private VectorKernel() {}

  /** Called by name from {@link Kernels}. */
  static Kernel ifWideEnough() {
    return WIDTH >= 4
        ? new VectorKernel()
        : new ScalarKernel("the processor has no 128-bit vectors");
  }

  @Override
  public String description() {
    return "vector, " + Vectors.SPECIES.vectorBitSize() + " bits (" + WIDTH + " floats)";
  }

  @Override
  public void mix(
      float[] weights, int inputs, int outputs, float[] in, int inAt, float[] out, int outAt) {
    MixTiles.mix(weights, inputs, outputs, in, inAt, out, outAt);
  }

  @Override
  public void correlate(
      float[] a, int aAt, int aRows, float[] b, int bAt, int bRows, int sites, float[] sums) {
    CorrelationTiles.correlate(a, aAt, aRows, b, bAt, bRows, sites, sums);
  }

  @Override
  public void gather(
      float[] in,
      int[] starts,
      int first,
      int count,
      float factor,
      float[] out,
      int outAt,
      int length) {
    int done = 0;
    if (count >= 4) {
      gatherFour(in, starts, first, factor, out, outAt, length);
      done = 4;
    } else {
      Arrays.fill(out, outAt, outAt + length, 0);
    }
    for (int k = first + done; k < first + count; k += 2) {
      addPair(in, starts[k], starts[k + 1], factor, out, outAt, length);
    }
  }

  private static void gatherFour(
      float[] in, int[] starts, int first, float factor, float[] out, int outAt, int length) {
    int a = starts[first];
    int b = starts[first + 1];
    int c = starts[first + 2];
    int d = starts[first + 3];
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector sum = load(in, a + i).add(load(in, b + i)).mul(splat(factor));
      load(in, c + i).add(load(in, d + i)).fma(splat(factor), sum).intoArray(out, outAt + i);
    }
  }

  private static void addPair(
      float[] in, int a, int b, float factor, float[] out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector pair = load(in, a + i).add(load(in, b + i));
      pair.fma(splat(factor), load(out, outAt + i)).intoArray(out, outAt + i);
    }
  }

  @Override
  public void add(float[] a, int aAt, float[] b, int bAt, float[] out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      load(a, aAt + i).add(load(b, bAt + i)).intoArray(out, outAt + i);
    }
  }

  @Override
  public void multiply(float[] a, int aAt, float[] b, int bAt, float[] out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      load(a, aAt + i).mul(load(b, bAt + i)).intoArray(out, outAt + i);
    }
  }

  @Override
  public void scale(float factor, float[] a, int aAt, float[] out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      load(a, aAt + i).mul(splat(factor)).intoArray(out, outAt + i);
    }
  }

  @Override
  public void multiplyAdd(
      float[] a,
      int aAt,
      float[] b,
      int bAt,
      float[] c,
      int cAt,
      float[] out,
      int outAt,
      int length) {
    for (int i = 0; i < length; i += WIDTH) {
      load(a, aAt + i).fma(load(b, bAt + i), load(c, cAt + i)).intoArray(out, outAt + i);
    }
  }

  @Override
  public void silu(float[] x, int xAt, float[] slope, int slopeAt, int length) {
    expOfMinus(x, xAt, slope, slopeAt, length);
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector gate = splat(1).div(load(slope, slopeAt + i).add(splat(1)));
      FloatVector value = load(x, xAt + i).mul(gate);
      value.intoArray(x, xAt + i);
      value.fma(splat(1).sub(gate), gate).intoArray(slope, slopeAt + i);
    }
  }

  @Override
  public void oddSigmoid(float[] x, int xAt, float[] slope, int slopeAt, int length) {
    expOfMinus(x, xAt, slope, slopeAt, length);
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector gate = splat(1).div(load(slope, slopeAt + i).add(splat(1)));
      gate.sub(splat(0.5f)).intoArray(x, xAt + i);
      gate.mul(splat(1).sub(gate)).intoArray(slope, slopeAt + i);
    }
  }

  private static void expOfMinus(float[] in, int inAt, float[] out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector x = load(in, inAt + i).neg();
      // Blends, since min and max take several instructions to honour Java's rules for NaN.
      x = x.blend(splat(Series.EXP_LIMIT), splat(Series.EXP_LIMIT).lt(x));
      x = x.blend(splat(-Series.EXP_LIMIT), x.lt(splat(-Series.EXP_LIMIT)));
      FloatVector rounded = x.fma(splat(Series.LOG2_E), splat(Series.ROUNDER));
      FloatVector r = rounded.sub(splat(Series.ROUNDER)).fma(splat(-Series.LN_2), x);
      FloatVector power =
          rounded
              .reinterpretAsInts()
              .add(Series.EXPONENT_BIAS)
              .lanewise(VectorOperators.LSHL, Series.MANTISSA_BITS)
              .reinterpretAsFloats();
      r.fma(splat(Series.EXP_6), splat(Series.EXP_5))
          .fma(r, splat(Series.EXP_4))
          .fma(r, splat(Series.EXP_3))
          .fma(r, splat(Series.EXP_2))
          .fma(r, splat(1))
          .fma(r, splat(1))
          .mul(power)
          .intoArray(out, outAt + i);
    }
  }

  @Override
  public void sinCos(float[] x, float[] sin, float[] cos, int length) {
    reduceByHalfTurns(x, sin, cos, length);
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector r = load(sin, i);
      FloatVector sign = load(cos, i);
      FloatVector r2 = r.mul(r);
      r2.fma(splat(Series.SIN_11), splat(Series.SIN_9))
          .fma(r2, splat(Series.SIN_7))
          .fma(r2, splat(Series.SIN_5))
          .fma(r2, splat(Series.SIN_3))
          .fma(r2, splat(1))
          .mul(r)
          .mul(sign)
          .intoArray(sin, i);
      r2.fma(splat(Series.COS_12), splat(Series.COS_10))
          .fma(r2, splat(Series.COS_8))
          .fma(r2, splat(Series.COS_6))
          .fma(r2, splat(Series.COS_4))
          .fma(r2, splat(Series.COS_2))
          .fma(r2, splat(1))
          .mul(sign)
          .intoArray(cos, i);
    }
  }

  /** Writes x = nπ + r as r and (−1)^n. */
  private static void reduceByHalfTurns(float[] x, float[] rest, float[] sign, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector angle = load(x, i);
      FloatVector rounded = angle.fma(splat(Series.INVERSE_PI), splat(Series.ROUNDER));
      FloatVector n = rounded.sub(splat(Series.ROUNDER));
      n.fma(splat(-Series.PI_LOW), n.fma(splat(-Series.PI_HIGH), angle)).intoArray(rest, i);
      rounded
          .reinterpretAsInts()
          .lanewise(VectorOperators.LSHL, Integer.SIZE - 1)
          .or(Float.floatToRawIntBits(1))
          .reinterpretAsFloats()
          .intoArray(sign, i);
    }
  }
}
