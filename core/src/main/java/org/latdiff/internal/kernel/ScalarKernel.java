package org.latdiff.internal.kernel;

/** The plain-Java twin of the vector kernel, and the statement of what that must compute. */
final class ScalarKernel implements Kernel {
  private final String reason;

  ScalarKernel(String reason) {
    this.reason = reason;
  }

  @Override
  public String description() {
    return "scalar (" + reason + ")";
  }

  @Override
  public void mix(
      float[] weights, int inputs, int outputs, float[] in, int inAt, float[] out, int outAt) {
    for (int o = 0; o < outputs; o++) {
      int first = Kernel.packedIndex(o, 0, inputs);
      for (int lane = 0; lane < LANES; lane += 4) {
        float s0 = 0;
        float s1 = 0;
        float s2 = 0;
        float s3 = 0;
        for (int i = 0; i < inputs; i++) {
          float weight = weights[first + i * PANEL];
          int at = inAt + i * LANES + lane;
          s0 = fma(in[at], weight, s0);
          s1 = fma(in[at + 1], weight, s1);
          s2 = fma(in[at + 2], weight, s2);
          s3 = fma(in[at + 3], weight, s3);
        }
        int to = outAt + o * LANES + lane;
        out[to] = s0;
        out[to + 1] = s1;
        out[to + 2] = s2;
        out[to + 3] = s3;
      }
    }
  }

  @Override
  public void correlate(
      float[] a, int aAt, int aRows, float[] b, int bAt, int bRows, int sites, float[] sums) {
    for (int site = 0; site < sites; site++) {
      for (int i = 0; i < aRows; i++) {
        int x = aAt + (site * aRows + i) * LANES;
        for (int j = 0; j < bRows; j++) {
          int y = bAt + (site * bRows + j) * LANES;
          int to = (i * bRows + j) * PARTIALS;
          for (int lane = 0; lane < PARTIALS; lane++) {
            float sum = fma(a[x + lane], b[y + lane], sums[to + lane]);
            sums[to + lane] = fma(a[x + PARTIALS + lane], b[y + PARTIALS + lane], sum);
          }
        }
      }
    }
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
    for (int i = 0; i < length; i++) {
      float sum = 0;
      for (int k = first; k < first + count; k += 2) {
        sum = fma(in[starts[k] + i] + in[starts[k + 1] + i], factor, sum);
      }
      out[outAt + i] = sum;
    }
  }

  @Override
  public void add(float[] a, int aAt, float[] b, int bAt, float[] out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      out[outAt + i] = a[aAt + i] + b[bAt + i];
    }
  }

  @Override
  public void multiply(float[] a, int aAt, float[] b, int bAt, float[] out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      out[outAt + i] = a[aAt + i] * b[bAt + i];
    }
  }

  @Override
  public void scale(float factor, float[] a, int aAt, float[] out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      out[outAt + i] = a[aAt + i] * factor;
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
    for (int i = 0; i < length; i++) {
      out[outAt + i] = fma(a[aAt + i], b[bAt + i], c[cAt + i]);
    }
  }

  @Override
  public void silu(float[] x, int xAt, float[] slope, int slopeAt, int length) {
    for (int i = 0; i < length; i++) {
      float gate = 1 / (exp(-x[xAt + i]) + 1);
      float value = x[xAt + i] * gate;
      x[xAt + i] = value;
      slope[slopeAt + i] = fma(value, 1 - gate, gate);
    }
  }

  @Override
  public void oddSigmoid(float[] x, int xAt, float[] slope, int slopeAt, int length) {
    for (int i = 0; i < length; i++) {
      float gate = 1 / (exp(-x[xAt + i]) + 1);
      x[xAt + i] = gate - 0.5f;
      slope[slopeAt + i] = gate * (1 - gate);
    }
  }

  @Override
  public void sinCos(float[] x, float[] sin, float[] cos, int length) {
    for (int i = 0; i < length; i++) {
      float rounded = fma(x[i], Series.INVERSE_PI, Series.ROUNDER);
      float n = rounded - Series.ROUNDER;
      float r = fma(n, -Series.PI_LOW, fma(n, -Series.PI_HIGH, x[i]));
      float r2 = r * r;
      float s = fma(fma(fma(r2, Series.SIN_11, Series.SIN_9), r2, Series.SIN_7), r2, Series.SIN_5);
      s = fma(fma(s, r2, Series.SIN_3), r2, 1) * r;
      float c = fma(fma(fma(r2, Series.COS_12, Series.COS_10), r2, Series.COS_8), r2, Series.COS_6);
      c = fma(fma(fma(c, r2, Series.COS_4), r2, Series.COS_2), r2, 1);
      boolean oddHalfTurns = (Float.floatToRawIntBits(rounded) & 1) == 1;
      sin[i] = oddHalfTurns ? -s : s;
      cos[i] = oddHalfTurns ? -c : c;
    }
  }

  /** exp(x) = 2^n exp(r). */
  private static float exp(float unbounded) {
    float x = Math.max(-Series.EXP_LIMIT, Math.min(Series.EXP_LIMIT, unbounded));
    float rounded = fma(x, Series.LOG2_E, Series.ROUNDER);
    float r = fma(rounded - Series.ROUNDER, -Series.LN_2, x);
    float p = fma(fma(fma(r, Series.EXP_6, Series.EXP_5), r, Series.EXP_4), r, Series.EXP_3);
    p = fma(fma(fma(p, r, Series.EXP_2), r, 1), r, 1);
    int exponent = Float.floatToRawIntBits(rounded) + Series.EXPONENT_BIAS;
    return p * Float.intBitsToFloat(exponent << Series.MANTISSA_BITS);
  }

  private static float fma(float a, float b, float c) {
    return Jvm.HAS_FMA ? Math.fma(a, b, c) : a * b + c;
  }
}
