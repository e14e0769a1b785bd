package org.latdiff.kernel.internal;

import static org.latdiff.kernel.internal.Jvm.fma;

/** The plain-Java twin of the vector kernel, and the statement of what that must compute. */
record ScalarKernel(String reason) implements Kernel {
  @Override
  public String description() {
    return "scalar (" + reason + ")";
  }

  @Override
  public void mix(
      float[] weights, int inputs, int outputs, Rows in, int inAt, Rows out, int outAt) {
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
          s0 = fma(in.get(at), weight, s0);
          s1 = fma(in.get(at + 1), weight, s1);
          s2 = fma(in.get(at + 2), weight, s2);
          s3 = fma(in.get(at + 3), weight, s3);
        }
        int to = outAt + o * LANES + lane;
        out.set(to, s0);
        out.set(to + 1, s1);
        out.set(to + 2, s2);
        out.set(to + 3, s3);
      }
    }
  }

  @Override
  public void correlate(Rows a, int aRows, Rows b, int bRows, int length, Rows sums) {
    for (int i = 0; i < aRows; i++) {
      for (int j = 0; j < bRows; j++) {
        for (int lane = 0; lane < PARTIALS; lane++) {
          int to = (i * bRows + j) * PARTIALS + lane;
          float sum = sums.get(to);
          for (int k = lane; k < length; k += PARTIALS) {
            sum = fma(a.get(i * SPAN + k), b.get(j * SPAN + k), sum);
          }
          sums.set(to, sum);
        }
      }
    }
  }

  @Override
  public void spread(
      Rows in, int inAt, int inStride, int rows, Rows out, int outAt, int outStride) {
    for (int row = 0; row < rows; row++) {
      copy(in, inAt + row * inStride, out, outAt + row * outStride, LANES);
    }
  }

  @Override
  public void copy(Rows a, int aAt, Rows out, int outAt, int length) {
    System.arraycopy(a.data, Rows.PAD + aAt, out.data, Rows.PAD + outAt, length);
  }

  @Override
  public void gather(
      Rows in, int[] starts, int first, int count, float factor, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      float sum = 0;
      for (int k = first; k < first + count; k += 2) {
        float other = k + 1 < first + count ? in.get(starts[k + 1] + i) : 0;
        sum = fma(in.get(starts[k] + i) + other, factor, sum);
      }
      out.set(outAt + i, sum);
    }
  }

  @Override
  public void add(Rows a, int aAt, Rows b, int bAt, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      out.set(outAt + i, a.get(aAt + i) + b.get(bAt + i));
    }
  }

  @Override
  public void multiply(Rows a, int aAt, Rows b, int bAt, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      out.set(outAt + i, a.get(aAt + i) * b.get(bAt + i));
    }
  }

  @Override
  public void scale(float factor, Rows a, int aAt, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      out.set(outAt + i, a.get(aAt + i) * factor);
    }
  }

  @Override
  public void multiplyAdd(
      Rows a, int aAt, Rows b, int bAt, Rows c, int cAt, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      out.set(outAt + i, fma(a.get(aAt + i), b.get(bAt + i), c.get(cAt + i)));
    }
  }

  @Override
  public void sigmoid(Rows x, Rows out, int length) {
    for (int i = 0; i < length; i++) {
      out.set(i, gate(x.get(i)));
    }
  }

  @Override
  public void silu(Rows x, int xAt, Rows slope, int slopeAt, int length) {
    for (int i = 0; i < length; i++) {
      float gate = gate(x.get(xAt + i));
      float value = x.get(xAt + i) * gate;
      x.set(xAt + i, value);
      slope.set(slopeAt + i, fma(value, 1 - gate, gate));
    }
  }

  @Override
  public void oddSigmoid(Rows x, int xAt, Rows slope, int slopeAt, int length) {
    for (int i = 0; i < length; i++) {
      float gate = gate(x.get(xAt + i));
      x.set(xAt + i, gate - 0.5f);
      slope.set(slopeAt + i, gate * (1 - gate));
    }
  }

  @Override
  public void oddUnit(
      Rows x,
      Rows scale,
      Rows residual,
      int residualAt,
      Rows out,
      int outAt,
      Rows slope,
      int slopeAt,
      int length) {
    for (int i = 0; i < length; i++) {
      float gate = gate(x.get(i) * scale.get(i));
      out.set(outAt + i, (gate - 0.5f) + residual.get(residualAt + i));
      slope.set(slopeAt + i, (gate * (1 - gate)) * scale.get(i));
    }
  }

  @Override
  public void weigh(float factor, Rows a, int aAt, Rows b, int rows, Rows out, int outAt) {
    for (int lane = 0; lane < LANES; lane++) {
      float sum = 0;
      for (int i = lane; i < rows * LANES; i += LANES) {
        sum = fma(a.get(aAt + i) * b.get(i), factor, sum);
      }
      out.set(outAt + lane, sum);
    }
  }

  @Override
  public void sinCos(Rows x, Rows sin, Rows cos, int length) {
    for (int i = 0; i < length; i++) {
      float rounded = fma(x.get(i), Series.INVERSE_PI, Series.ROUNDER);
      float n = rounded - Series.ROUNDER;
      float r = fma(n, -Series.PI_LOW, fma(n, -Series.PI_HIGH, x.get(i)));
      float r2 = r * r;
      float s = fma(fma(fma(r2, Series.SIN_11, Series.SIN_9), r2, Series.SIN_7), r2, Series.SIN_5);
      s = fma(fma(s, r2, Series.SIN_3), r2, 1) * r;
      float c = fma(fma(fma(r2, Series.COS_12, Series.COS_10), r2, Series.COS_8), r2, Series.COS_6);
      c = fma(fma(fma(c, r2, Series.COS_4), r2, Series.COS_2), r2, 1);
      boolean oddHalfTurns = (Float.floatToRawIntBits(rounded) & 1) == 1;
      sin.set(i, oddHalfTurns ? -s : s);
      cos.set(i, oddHalfTurns ? -c : c);
    }
  }

  @Override
  public void contract(Terms terms, Rows in, Rows out) {
    float[] sums = new float[LANES];
    for (int k = 0; k < terms.factors.length; k++) {
      for (int lane = 0; lane < LANES; lane++) {
        sums[lane] =
            fma(
                in.get(terms.lefts[k] + lane) * terms.factors[k],
                in.get(terms.rights[k] + lane),
                sums[lane]);
      }
      int target = terms.targets[k];
      for (int lane = 0; lane < LANES && target >= 0; lane++) {
        out.set(target + lane, terms.adds ? sums[lane] + out.get(target + lane) : sums[lane]);
        sums[lane] = 0;
      }
    }
  }

  @Override
  public void matrixProduct(
      Rows rows,
      int aAt,
      boolean aDagger,
      int bAt,
      boolean bDagger,
      int outAt,
      boolean adds,
      int lanes) {
    float aSign = aDagger ? -1 : 1;
    float bSign = bDagger ? -1 : 1;
    for (int entry = 0; entry < 9; entry++) {
      int i = entry / 3;
      int j = entry % 3;
      for (int lane = 0; lane < lanes; lane++) {
        int to = outAt + 2 * entry * LANES + lane;
        float re = adds ? rows.get(to) : 0;
        float im = adds ? rows.get(to + LANES) : 0;
        for (int k = 0; k < 3; k++) {
          int a = aAt + 2 * (aDagger ? 3 * k + i : 3 * i + k) * LANES + lane;
          int b = bAt + 2 * (bDagger ? 3 * j + k : 3 * k + j) * LANES + lane;
          re =
              fma(
                  rows.get(a + LANES) * (-aSign * bSign),
                  rows.get(b + LANES),
                  fma(rows.get(a), rows.get(b), re));
          im =
              fma(
                  rows.get(a) * bSign,
                  rows.get(b + LANES),
                  fma(rows.get(a + LANES) * aSign, rows.get(b), im));
        }
        rows.set(to, re);
        rows.set(to + LANES, im);
      }
    }
  }

  @Override
  public void outer(Rows a, int[] aStarts, int aRows, Rows b, int[] bStarts, int bRows, Rows sums) {
    for (int entry = 0; entry < aRows * bRows; entry++) {
      for (int lane = 0; lane < LANES; lane++) {
        float sum = sums.get(entry * LANES + lane);
        for (int use = 0; use < aStarts.length; use++) {
          sum =
              fma(
                  a.get(aStarts[use] + entry / bRows * LANES + lane),
                  b.get(bStarts[use] + entry % bRows * LANES + lane),
                  sum);
        }
        sums.set(entry * LANES + lane, sum);
      }
    }
  }

  @Override
  public void complexProduct(
      double sign, ComplexBlock a, ComplexBlock b, ComplexBlock out, boolean adds) {
    complexProduct(sign, a, b, out, adds, 0);
  }

  /** The columns from one on, which serves the vector kernel for those that fill no vector. */
  static void complexProduct(
      double sign,
      ComplexBlock a,
      ComplexBlock b,
      ComplexBlock out,
      boolean adds,
      int firstColumn) {
    for (int i = 0; i < out.rows(); i++) {
      for (int j = firstColumn; j < out.columns(); j++) {
        double re = adds ? out.re(i, j) : 0;
        double im = adds ? out.im(i, j) : 0;
        for (int k = 0; k < a.columns(); k++) {
          double u = sign * b.re(k, j);
          double v = sign * b.im(k, j);
          re = fma(a.im(i, k), -v, fma(a.re(i, k), u, re));
          im = fma(a.im(i, k), u, fma(a.re(i, k), v, im));
        }
        out.set(i, j, re, im);
      }
    }
  }

  /** 1 / (1 + 2^n 2^f), where exp(−x) = 2^(n + f) and n is whole. */
  private static float gate(float x) {
    float rounded = fma(x, -Series.LOG2_E, Series.BIASED_ROUNDER);
    float f = fma(x, -Series.LOG2_E, Series.BIASED_ROUNDER - rounded);
    float p = fma(fma(fma(f, Series.EXP_5, Series.EXP_4), f, Series.EXP_3), f, Series.EXP_2);
    int bits =
        Math.min(Series.MOST_POWER, Math.max(Series.LEAST_POWER, Float.floatToRawIntBits(rounded)));
    return 1
        / fma(
            fma(fma(p, f, Series.EXP_1), f, 1),
            Float.intBitsToFloat(bits << Series.MANTISSA_BITS),
            1);
  }

  @Override
  public ChainKernel chains() {
    return new ScalarChains();
  }
}
