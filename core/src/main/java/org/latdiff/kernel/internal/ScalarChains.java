package org.latdiff.kernel.internal;

import static org.latdiff.kernel.internal.Jvm.fma;

/** The plain-Java twin of the vector kernel for chains. */
final class ScalarChains implements ChainKernel {
  @Override
  public void uniforms(int[] streams, int lanes, Rows out, int rows) {
    for (int lane = 0; lane < lanes; lane++) {
      int a = streams[lane];
      int b = streams[CHAINS + lane];
      int c = streams[2 * CHAINS + lane];
      int d = streams[3 * CHAINS + lane];
      for (int row = 0; row < rows; row++) {
        int bits = Integer.rotateLeft(a + d, 7) + a;
        out.set(
            row * CHAINS + lane,
            Float.intBitsToFloat((bits >>> 9) | Series.ONE) - Series.BELOW_ONE);
        int shifted = b << 9;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = Integer.rotateLeft(d, 11);
      }
      streams[lane] = a;
      streams[CHAINS + lane] = b;
      streams[2 * CHAINS + lane] = c;
      streams[3 * CHAINS + lane] = d;
    }
  }

  @Override
  public void sumRows(Rows in, int[] starts, int terms, int first, int lanes, Rows out, int rows) {
    for (int row = 0; row < rows; row++) {
      int at = (first + row) * terms;
      for (int lane = 0; lane < lanes; lane++) {
        float sum = 0;
        for (int k = 0; k < terms; k += 2) {
          float pair = in.get(starts[at + k] + lane) + in.get(starts[at + k + 1] + lane);
          sum = k == 0 && terms >= 4 ? pair : sum + pair;
        }
        out.set(row * CHAINS + lane, sum);
      }
    }
  }

  @Override
  public void metropolis(
      Proposal step, Rows x, int first, Rows sums, Rows noise, Rows dice, int lanes, int rows) {
    for (int row = 0; row < rows; row++) {
      for (int i = row * CHAINS; i < row * CHAINS + lanes; i++) {
        float old = x.get(first * CHAINS + i);
        float h = sums.get(i) * step.coupling();
        float centre = h * step.pull() / fma(Math.abs(h), step.bend(), 1);
        float trial = fma(noise.get(i) - 0.5f, step.width(), fma(old, step.sign(), centre));
        // In factors, so that no large terms cancel, and the way back has exactly the other sign.
        float even = fma(trial * trial + old * old, step.fourth(), step.square());
        float loss = (trial - old) * ((trial + old) * even - h);
        noise.set(i, trial);
        x.set(first * CHAINS + i, dice.get(i) < chance(loss) ? trial : old);
      }
    }
  }

  @Override
  public void mirror(Mirror step, Rows[] spins, int first, int lanes, int rows) {
    for (int row = 0; row < rows; row++) {
      for (int i = row * CHAINS; i < row * CHAINS + lanes; i++) {
        mirror(step, spins, first * CHAINS + i, i);
      }
    }
  }

  private static void mirror(Mirror step, Rows[] spins, int at, int i) {
    Rows[] sums = step.sums();
    Rows[] axes = step.width() > 0 ? step.noise() : sums;
    for (int a = 0; a < spins.length && step.width() > 0; a++) {
      axes[a].set(i, fma(axes[a].get(i) - 0.5f, step.width(), sums[a].get(i) * step.coupling()));
    }
    float along = dot(spins, at, axes, i);
    float factor = (along + along) / (dot(axes, i, axes, i) + Mirror.TINY);
    float scale = 1;
    if (step.width() > 0) {
      float before = dot(spins, at, sums, i);
      float loss = (before + before - factor * dot(axes, i, sums, i)) * step.coupling();
      if (!(step.dice().get(i) < chance(loss))) {
        return;
      }
      scale = fma(dot(spins, at, spins, at), -0.5f, 1.5f);
    }
    for (int a = 0; a < spins.length; a++) {
      spins[a].set(at, fma(factor, axes[a].get(i), -spins[a].get(at)) * scale);
    }
  }

  private static float dot(Rows[] a, int aAt, Rows[] b, int bAt) {
    float sum = a[0].get(aAt) * b[0].get(bAt);
    for (int k = 1; k < a.length; k++) {
      sum = fma(a[k].get(aAt), b[k].get(bAt), sum);
    }
    return sum;
  }

  @Override
  public void accept(Rows x, int first, Rows losses, Rows trials, Rows dice, int lanes, int rows) {
    for (int row = 0; row < rows; row++) {
      for (int i = row * CHAINS; i < row * CHAINS + lanes; i++) {
        if (!Float.isNaN(losses.get(i)) && dice.get(i) < chance(losses.get(i))) {
          x.set(first * CHAINS + i, trials.get(i));
        }
      }
    }
  }

  @Override
  public RowArithmetic arithmetic() {
    return new ScalarArithmetic();
  }

  /** The lesser of 1 and exp(−loss). */
  private static float chance(float loss) {
    float bounded =
        Float.intBitsToFloat(
            Math.min(Math.max(Float.floatToRawIntBits(loss), 0), Series.HOPELESS_LOSS));
    float rounded = fma(bounded, -Series.LOG2_E, Series.BIASED_ROUNDER);
    float f = fma(bounded, -Series.LOG2_E, Series.BIASED_ROUNDER - rounded);
    float series = fma(fma(f, Series.EXP_5, Series.EXP_4), f, Series.EXP_3);
    series = fma(fma(fma(series, f, Series.EXP_2), f, Series.EXP_1), f, 1);
    return series * Float.intBitsToFloat(Float.floatToRawIntBits(rounded) << Series.MANTISSA_BITS);
  }

  @Override
  public void quaternionProduct(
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
    for (int lane = 0; lane < lanes; lane++) {
      float a0 = rows.get(aAt + lane);
      float a1 = rows.get(aAt + CHAINS + lane) * aSign;
      float a2 = rows.get(aAt + 2 * CHAINS + lane) * aSign;
      float a3 = rows.get(aAt + 3 * CHAINS + lane) * aSign;
      float b0 = rows.get(bAt + lane);
      float b1 = rows.get(bAt + CHAINS + lane) * bSign;
      float b2 = rows.get(bAt + 2 * CHAINS + lane) * bSign;
      float b3 = rows.get(bAt + 3 * CHAINS + lane) * bSign;

      int to = outAt + lane;
      float c0 = fma(a0, b0, adds ? rows.get(to) : 0);
      float c1 = fma(a0, b1, adds ? rows.get(to + CHAINS) : 0);
      float c2 = fma(a0, b2, adds ? rows.get(to + 2 * CHAINS) : 0);
      float c3 = fma(a0, b3, adds ? rows.get(to + 3 * CHAINS) : 0);
      rows.set(to, c0 - fma(a1, b1, fma(a2, b2, a3 * b3)));
      rows.set(to + CHAINS, fma(a1, b0, fma(a2, b3, c1)) - a3 * b2);
      rows.set(to + 2 * CHAINS, fma(a2, b0, fma(a3, b1, c2)) - a1 * b3);
      rows.set(to + 3 * CHAINS, fma(a3, b0, fma(a1, b2, c3)) - a2 * b1);
    }
  }
}
