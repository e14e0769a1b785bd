package org.latdiff.kernel.internal;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernel.PANEL;
import static org.latdiff.kernel.internal.Rows.PAD;
import static org.latdiff.kernel.internal.Vectors.SPECIES;
import static org.latdiff.kernel.internal.Vectors.WIDTH;

import jdk.incubator.vector.FloatVector;

/**
 * The layer kernel, in tiles of accumulators that stay in registers. Tiles are written out and hold
 * one flat loop each, because Java 17 boxes vectors kept in arrays or carried through nested loops.
 */
final class MixTiles {
  private MixTiles() {}

  static void mix(float[] w, int inputs, int outputs, Rows in, int inAt, Rows out, int outAt) {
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
      float[] w, int wAt, int inputs, Rows in, int inAt, Rows out, int outAt) {
    FloatVector a0 = FloatVector.zero(SPECIES);
    FloatVector b0 = FloatVector.zero(SPECIES);
    FloatVector a1 = FloatVector.zero(SPECIES);
    FloatVector b1 = FloatVector.zero(SPECIES);
    FloatVector a2 = FloatVector.zero(SPECIES);
    FloatVector b2 = FloatVector.zero(SPECIES);
    FloatVector a3 = FloatVector.zero(SPECIES);
    FloatVector b3 = FloatVector.zero(SPECIES);
    FloatVector a4 = FloatVector.zero(SPECIES);
    FloatVector b4 = FloatVector.zero(SPECIES);
    FloatVector a5 = FloatVector.zero(SPECIES);
    FloatVector b5 = FloatVector.zero(SPECIES);
    FloatVector a6 = FloatVector.zero(SPECIES);
    FloatVector b6 = FloatVector.zero(SPECIES);
    FloatVector a7 = FloatVector.zero(SPECIES);
    FloatVector b7 = FloatVector.zero(SPECIES);
    for (int i = 0; i < inputs; i++) {
      FloatVector x = fromArray(SPECIES, in.data, PAD + inAt + i * LANES);
      FloatVector y = fromArray(SPECIES, in.data, PAD + inAt + i * LANES + WIDTH);
      FloatVector weight = broadcast(SPECIES, w[wAt + i * PANEL]);
      a0 = x.fma(weight, a0);
      b0 = y.fma(weight, b0);
      weight = broadcast(SPECIES, w[wAt + i * PANEL + 1]);
      a1 = x.fma(weight, a1);
      b1 = y.fma(weight, b1);
      weight = broadcast(SPECIES, w[wAt + i * PANEL + 2]);
      a2 = x.fma(weight, a2);
      b2 = y.fma(weight, b2);
      weight = broadcast(SPECIES, w[wAt + i * PANEL + 3]);
      a3 = x.fma(weight, a3);
      b3 = y.fma(weight, b3);
      weight = broadcast(SPECIES, w[wAt + i * PANEL + 4]);
      a4 = x.fma(weight, a4);
      b4 = y.fma(weight, b4);
      weight = broadcast(SPECIES, w[wAt + i * PANEL + 5]);
      a5 = x.fma(weight, a5);
      b5 = y.fma(weight, b5);
      weight = broadcast(SPECIES, w[wAt + i * PANEL + 6]);
      a6 = x.fma(weight, a6);
      b6 = y.fma(weight, b6);
      weight = broadcast(SPECIES, w[wAt + i * PANEL + 7]);
      a7 = x.fma(weight, a7);
      b7 = y.fma(weight, b7);
    }
    a0.intoArray(out.data, PAD + outAt);
    b0.intoArray(out.data, PAD + outAt + WIDTH);
    a1.intoArray(out.data, PAD + outAt + LANES);
    b1.intoArray(out.data, PAD + outAt + LANES + WIDTH);
    a2.intoArray(out.data, PAD + outAt + 2 * LANES);
    b2.intoArray(out.data, PAD + outAt + 2 * LANES + WIDTH);
    a3.intoArray(out.data, PAD + outAt + 3 * LANES);
    b3.intoArray(out.data, PAD + outAt + 3 * LANES + WIDTH);
    a4.intoArray(out.data, PAD + outAt + 4 * LANES);
    b4.intoArray(out.data, PAD + outAt + 4 * LANES + WIDTH);
    a5.intoArray(out.data, PAD + outAt + 5 * LANES);
    b5.intoArray(out.data, PAD + outAt + 5 * LANES + WIDTH);
    a6.intoArray(out.data, PAD + outAt + 6 * LANES);
    b6.intoArray(out.data, PAD + outAt + 6 * LANES + WIDTH);
    a7.intoArray(out.data, PAD + outAt + 7 * LANES);
    b7.intoArray(out.data, PAD + outAt + 7 * LANES + WIDTH);
  }

  /** Eight accumulators: for processors with 16 vector registers. */
  private static void fourRows(
      float[] w, int wAt, int inputs, Rows in, int inAt, Rows out, int outAt) {
    FloatVector a0 = FloatVector.zero(SPECIES);
    FloatVector b0 = FloatVector.zero(SPECIES);
    FloatVector a1 = FloatVector.zero(SPECIES);
    FloatVector b1 = FloatVector.zero(SPECIES);
    FloatVector a2 = FloatVector.zero(SPECIES);
    FloatVector b2 = FloatVector.zero(SPECIES);
    FloatVector a3 = FloatVector.zero(SPECIES);
    FloatVector b3 = FloatVector.zero(SPECIES);
    for (int i = 0; i < inputs; i++) {
      FloatVector x = fromArray(SPECIES, in.data, PAD + inAt + i * LANES);
      FloatVector y = fromArray(SPECIES, in.data, PAD + inAt + i * LANES + WIDTH);
      FloatVector weight = broadcast(SPECIES, w[wAt + i * PANEL]);
      a0 = x.fma(weight, a0);
      b0 = y.fma(weight, b0);
      weight = broadcast(SPECIES, w[wAt + i * PANEL + 1]);
      a1 = x.fma(weight, a1);
      b1 = y.fma(weight, b1);
      weight = broadcast(SPECIES, w[wAt + i * PANEL + 2]);
      a2 = x.fma(weight, a2);
      b2 = y.fma(weight, b2);
      weight = broadcast(SPECIES, w[wAt + i * PANEL + 3]);
      a3 = x.fma(weight, a3);
      b3 = y.fma(weight, b3);
    }
    a0.intoArray(out.data, PAD + outAt);
    b0.intoArray(out.data, PAD + outAt + WIDTH);
    a1.intoArray(out.data, PAD + outAt + LANES);
    b1.intoArray(out.data, PAD + outAt + LANES + WIDTH);
    a2.intoArray(out.data, PAD + outAt + 2 * LANES);
    b2.intoArray(out.data, PAD + outAt + 2 * LANES + WIDTH);
    a3.intoArray(out.data, PAD + outAt + 3 * LANES);
    b3.intoArray(out.data, PAD + outAt + 3 * LANES + WIDTH);
  }

  /** What is left over. */
  private static void oneRow(
      float[] w, int wAt, int inputs, Rows in, int inAt, Rows out, int outAt) {
    FloatVector a0 = FloatVector.zero(SPECIES);
    FloatVector b0 = FloatVector.zero(SPECIES);
    for (int i = 0; i < inputs; i++) {
      FloatVector x = fromArray(SPECIES, in.data, PAD + inAt + i * LANES);
      FloatVector y = fromArray(SPECIES, in.data, PAD + inAt + i * LANES + WIDTH);
      FloatVector weight = broadcast(SPECIES, w[wAt + i * PANEL]);
      a0 = x.fma(weight, a0);
      b0 = y.fma(weight, b0);
    }
    a0.intoArray(out.data, PAD + outAt);
    b0.intoArray(out.data, PAD + outAt + WIDTH);
  }
}
