package org.latdiff.internal.kernel;

import static org.latdiff.internal.kernel.Kernel.LANES;
import static org.latdiff.internal.kernel.Kernel.PANEL;
import static org.latdiff.internal.kernel.Vectors.WIDTH;
import static org.latdiff.internal.kernel.Vectors.load;
import static org.latdiff.internal.kernel.Vectors.splat;
import static org.latdiff.internal.kernel.Vectors.zero;

import jdk.incubator.vector.FloatVector;

/**
 * The layer kernel, in tiles of accumulators that stay in registers. Tiles are written out and hold
 * one flat loop each, because Java 17 boxes vectors kept in arrays or carried through nested loops.
 */
final class MixTiles {
  private MixTiles() {}

  static void mix(
      float[] w, int inputs, int outputs, float[] in, int inAt, float[] out, int outAt) {
    int o = 0;
    while (o < outputs) {
      int rows = Vectors.MANY_REGISTERS && outputs - o >= 8 ? 8 : outputs - o >= 4 ? 4 : 1;
      int wAt = Kernel.packedIndex(o, 0, inputs);
      for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
        int to = outAt + o * LANES + lane;
        switch (rows) {
          case 8 -> eightRows(w, wAt, inputs, in, inAt + lane, out, to);
          case 4 -> fourRows(w, wAt, inputs, in, inAt + lane, out, to);
          default -> oneRow(w, wAt, inputs, in, inAt + lane, out, to);
        }
      }
      o += rows;
    }
  }

  /** Sixteen accumulators: for processors with 32 vector registers. */
  private static void eightRows(
      float[] w, int wAt, int inputs, float[] in, int inAt, float[] out, int outAt) {
    FloatVector a0 = zero();
    FloatVector b0 = zero();
    FloatVector a1 = zero();
    FloatVector b1 = zero();
    FloatVector a2 = zero();
    FloatVector b2 = zero();
    FloatVector a3 = zero();
    FloatVector b3 = zero();
    FloatVector a4 = zero();
    FloatVector b4 = zero();
    FloatVector a5 = zero();
    FloatVector b5 = zero();
    FloatVector a6 = zero();
    FloatVector b6 = zero();
    FloatVector a7 = zero();
    FloatVector b7 = zero();
    for (int i = 0; i < inputs; i++) {
      FloatVector x = load(in, inAt + i * LANES);
      FloatVector y = load(in, inAt + i * LANES + WIDTH);
      FloatVector weight = splat(w[wAt + i * PANEL]);
      a0 = x.fma(weight, a0);
      b0 = y.fma(weight, b0);
      weight = splat(w[wAt + i * PANEL + 1]);
      a1 = x.fma(weight, a1);
      b1 = y.fma(weight, b1);
      weight = splat(w[wAt + i * PANEL + 2]);
      a2 = x.fma(weight, a2);
      b2 = y.fma(weight, b2);
      weight = splat(w[wAt + i * PANEL + 3]);
      a3 = x.fma(weight, a3);
      b3 = y.fma(weight, b3);
      weight = splat(w[wAt + i * PANEL + 4]);
      a4 = x.fma(weight, a4);
      b4 = y.fma(weight, b4);
      weight = splat(w[wAt + i * PANEL + 5]);
      a5 = x.fma(weight, a5);
      b5 = y.fma(weight, b5);
      weight = splat(w[wAt + i * PANEL + 6]);
      a6 = x.fma(weight, a6);
      b6 = y.fma(weight, b6);
      weight = splat(w[wAt + i * PANEL + 7]);
      a7 = x.fma(weight, a7);
      b7 = y.fma(weight, b7);
    }
    a0.intoArray(out, outAt);
    b0.intoArray(out, outAt + WIDTH);
    a1.intoArray(out, outAt + LANES);
    b1.intoArray(out, outAt + LANES + WIDTH);
    a2.intoArray(out, outAt + 2 * LANES);
    b2.intoArray(out, outAt + 2 * LANES + WIDTH);
    a3.intoArray(out, outAt + 3 * LANES);
    b3.intoArray(out, outAt + 3 * LANES + WIDTH);
    a4.intoArray(out, outAt + 4 * LANES);
    b4.intoArray(out, outAt + 4 * LANES + WIDTH);
    a5.intoArray(out, outAt + 5 * LANES);
    b5.intoArray(out, outAt + 5 * LANES + WIDTH);
    a6.intoArray(out, outAt + 6 * LANES);
    b6.intoArray(out, outAt + 6 * LANES + WIDTH);
    a7.intoArray(out, outAt + 7 * LANES);
    b7.intoArray(out, outAt + 7 * LANES + WIDTH);
  }

  /** Eight accumulators: for processors with 16 vector registers. */
  private static void fourRows(
      float[] w, int wAt, int inputs, float[] in, int inAt, float[] out, int outAt) {
    FloatVector a0 = zero();
    FloatVector b0 = zero();
    FloatVector a1 = zero();
    FloatVector b1 = zero();
    FloatVector a2 = zero();
    FloatVector b2 = zero();
    FloatVector a3 = zero();
    FloatVector b3 = zero();
    for (int i = 0; i < inputs; i++) {
      FloatVector x = load(in, inAt + i * LANES);
      FloatVector y = load(in, inAt + i * LANES + WIDTH);
      FloatVector weight = splat(w[wAt + i * PANEL]);
      a0 = x.fma(weight, a0);
      b0 = y.fma(weight, b0);
      weight = splat(w[wAt + i * PANEL + 1]);
      a1 = x.fma(weight, a1);
      b1 = y.fma(weight, b1);
      weight = splat(w[wAt + i * PANEL + 2]);
      a2 = x.fma(weight, a2);
      b2 = y.fma(weight, b2);
      weight = splat(w[wAt + i * PANEL + 3]);
      a3 = x.fma(weight, a3);
      b3 = y.fma(weight, b3);
    }
    a0.intoArray(out, outAt);
    b0.intoArray(out, outAt + WIDTH);
    a1.intoArray(out, outAt + LANES);
    b1.intoArray(out, outAt + LANES + WIDTH);
    a2.intoArray(out, outAt + 2 * LANES);
    b2.intoArray(out, outAt + 2 * LANES + WIDTH);
    a3.intoArray(out, outAt + 3 * LANES);
    b3.intoArray(out, outAt + 3 * LANES + WIDTH);
  }

  /** What is left over. */
  private static void oneRow(
      float[] w, int wAt, int inputs, float[] in, int inAt, float[] out, int outAt) {
    FloatVector a0 = zero();
    FloatVector b0 = zero();
    for (int i = 0; i < inputs; i++) {
      FloatVector x = load(in, inAt + i * LANES);
      FloatVector y = load(in, inAt + i * LANES + WIDTH);
      FloatVector weight = splat(w[wAt + i * PANEL]);
      a0 = x.fma(weight, a0);
      b0 = y.fma(weight, b0);
    }
    a0.intoArray(out, outAt);
    b0.intoArray(out, outAt + WIDTH);
  }
}
