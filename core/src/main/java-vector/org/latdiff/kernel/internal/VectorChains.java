package org.latdiff.kernel.internal;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.latdiff.kernel.internal.Rows.PAD;
import static org.latdiff.kernel.internal.Vectors.SPECIES;
import static org.latdiff.kernel.internal.Vectors.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernel for chains on the Vector API. Each flat loop takes one vector of every row. */
final class VectorChains implements ChainKernel {
  private static final VectorSpecies<Integer> INTS = SPECIES.withLanes(int.class);

  /**
   * A vector that a loop carries has no known class. A busy compiler may have no profile to guess
   * it from, and then allocates every vector of that loop, so each is cast to this.
   */
  private static final Class<? extends IntVector> EXACT =
      INTS.vectorType().asSubclass(IntVector.class);

  @Override
  public void uniforms(int[] streams, int lanes, Rows out, int rows) {
    for (int lane = 0; lane < lanes; lane += WIDTH) {
      draw(streams, lane, out.data, rows);
    }
  }

  private static void draw(int[] streams, int lane, float[] out, int rows) {
    IntVector a = IntVector.fromArray(INTS, streams, lane);
    IntVector b = IntVector.fromArray(INTS, streams, CHAINS + lane);
    IntVector c = IntVector.fromArray(INTS, streams, 2 * CHAINS + lane);
    IntVector d = IntVector.fromArray(INTS, streams, 3 * CHAINS + lane);
    for (int row = 0; row < rows; row++) {
      a = EXACT.cast(a);
      b = EXACT.cast(b);
      c = EXACT.cast(c);
      d = EXACT.cast(d);
      IntVector sum = a.add(d);
      sum.lanewise(LSHL, 7)
          .or(sum.lanewise(LSHR, 25))
          .add(a)
          .lanewise(LSHR, 9)
          .or(Series.ONE)
          .reinterpretAsFloats()
          .sub(Series.BELOW_ONE)
          .intoArray(out, PAD + row * CHAINS + lane);
      IntVector shifted = b.lanewise(LSHL, 9);
      c = c.lanewise(XOR, a);
      d = d.lanewise(XOR, b);
      b = b.lanewise(XOR, c);
      a = a.lanewise(XOR, d);
      c = c.lanewise(XOR, shifted);
      d = d.lanewise(LSHL, 11).or(d.lanewise(LSHR, 21));
    }
    a.intoArray(streams, lane);
    b.intoArray(streams, CHAINS + lane);
    c.intoArray(streams, 2 * CHAINS + lane);
    d.intoArray(streams, 3 * CHAINS + lane);
  }

  @Override
  public void sumRows(Rows in, int[] starts, int terms, int first, int lanes, Rows out, int rows) {
    int done = terms < 4 ? 0 : 4;
    if (done == 0) {
      out.fill(0, rows * CHAINS, 0);
    }
    for (int at = PAD; at < PAD + lanes; at += WIDTH) {
      if (done > 0) {
        sumFour(in.data, starts, terms, first * terms, at, out.data, rows);
      }
      for (int k = done; k < terms; k += 2) {
        addPair(in.data, starts, terms, first * terms + k, at, out.data, rows);
      }
    }
  }

  private static void sumFour(
      float[] in, int[] starts, int terms, int from, int at, float[] out, int rows) {
    for (int row = 0, k = from; row < rows; row++, k += terms) {
      FloatVector pair =
          fromArray(SPECIES, in, at + starts[k]).add(fromArray(SPECIES, in, at + starts[k + 1]));
      fromArray(SPECIES, in, at + starts[k + 2])
          .add(fromArray(SPECIES, in, at + starts[k + 3]))
          .add(pair)
          .intoArray(out, at + row * CHAINS);
    }
  }

  private static void addPair(
      float[] in, int[] starts, int terms, int from, int at, float[] out, int rows) {
    for (int row = 0, k = from; row < rows; row++, k += terms) {
      fromArray(SPECIES, in, at + starts[k])
          .add(fromArray(SPECIES, in, at + starts[k + 1]))
          .add(fromArray(SPECIES, out, at + row * CHAINS))
          .intoArray(out, at + row * CHAINS);
    }
  }

  /** In three loops, since the processor overlaps few turns of one long chain of operations. */
  @Override
  public void metropolis(
      Proposal step, Rows x, int first, Rows sums, Rows noise, Rows dice, int lanes, int rows) {
    int end = PAD + rows * CHAINS;
    for (int at = PAD; at < PAD + lanes; at += WIDTH) {
      propose(step, x.data, first * CHAINS, sums.data, noise.data, at, end);
      weigh(step, x.data, first * CHAINS, sums.data, noise.data, at, end);
      decide(x.data, first * CHAINS, sums.data, noise.data, dice.data, at, end);
    }
  }

  /** Replaces the noise by the trials. */
  private static void propose(
      Proposal step, float[] x, int xAt, float[] sums, float[] noise, int at, int end) {
    FloatVector coupling = broadcast(SPECIES, step.coupling());
    FloatVector pull = broadcast(SPECIES, step.pull());
    FloatVector bend = broadcast(SPECIES, step.bend());
    FloatVector sign = broadcast(SPECIES, step.sign());
    FloatVector width = broadcast(SPECIES, step.width());
    FloatVector one = broadcast(SPECIES, 1f);
    for (int i = at; i < end; i += CHAINS) {
      FloatVector h = fromArray(SPECIES, sums, i).mul(coupling);
      FloatVector centre = h.mul(pull).div(h.abs().fma(bend, one));
      fromArray(SPECIES, noise, i)
          .sub(0.5f)
          .fma(width, fromArray(SPECIES, x, xAt + i).fma(sign, centre))
          .intoArray(noise, i);
    }
  }

  /** Replaces the sums by the losses. */
  private static void weigh(
      Proposal step, float[] x, int xAt, float[] sums, float[] trials, int at, int end) {
    FloatVector coupling = broadcast(SPECIES, step.coupling());
    FloatVector square = broadcast(SPECIES, step.square());
    FloatVector fourth = broadcast(SPECIES, step.fourth());
    for (int i = at; i < end; i += CHAINS) {
      FloatVector old = fromArray(SPECIES, x, xAt + i);
      FloatVector trial = fromArray(SPECIES, trials, i);
      FloatVector even = trial.mul(trial).add(old.mul(old)).fma(fourth, square);
      trial
          .sub(old)
          .mul(trial.add(old).mul(even).sub(fromArray(SPECIES, sums, i).mul(coupling)))
          .reinterpretAsInts()
          .max(0)
          .min(Series.HOPELESS_LOSS)
          .reinterpretAsFloats()
          .intoArray(sums, i);
    }
  }

  @Override
  public void mirror(Mirror step, Rows[] spins, int first, int lanes, int rows) {
    int end = PAD + rows * CHAINS;
    float[] losses = step.scratch()[MirrorTiles.LOSSES].data;
    for (int at = PAD; at < PAD + lanes; at += WIDTH) {
      MirrorTiles.step(step, spins, first * CHAINS, at, end);
      for (int a = 0; a < spins.length && step.width() > 0; a++) {
        decide(
            spins[a].data, first * CHAINS, losses, step.noise()[a].data, step.dice().data, at, end);
      }
    }
  }

  @Override
  public void accept(Rows x, int first, Rows losses, Rows trials, Rows dice, int lanes, int rows) {
    int end = PAD + rows * CHAINS;
    for (int at = PAD; at < PAD + lanes; at += WIDTH) {
      cutOff(losses.data, at, end);
      decide(x.data, first * CHAINS, losses.data, trials.data, dice.data, at, end);
    }
  }

  private static void cutOff(float[] losses, int at, int end) {
    FloatVector hopeless = broadcast(SPECIES, Float.intBitsToFloat(Series.HOPELESS_LOSS));
    for (int i = at; i < end; i += CHAINS) {
      FloatVector loss = fromArray(SPECIES, losses, i);
      hopeless
          .blend(loss, loss.compare(LT, hopeless))
          .reinterpretAsInts()
          .max(0)
          .reinterpretAsFloats()
          .intoArray(losses, i);
    }
  }

  @Override
  public RowArithmetic arithmetic() {
    return new VectorArithmetic();
  }

  private static void decide(
      float[] x, int xAt, float[] losses, float[] trials, float[] dice, int at, int end) {
    FloatVector one = broadcast(SPECIES, 1f);
    FloatVector rate = broadcast(SPECIES, -Series.LOG2_E);
    FloatVector rounder = broadcast(SPECIES, Series.BIASED_ROUNDER);
    for (int i = at; i < end; i += CHAINS) {
      FloatVector loss = fromArray(SPECIES, losses, i);
      FloatVector rounded = loss.fma(rate, rounder);
      FloatVector f = loss.fma(rate, rounder.sub(rounded));
      FloatVector power =
          rounded.reinterpretAsInts().lanewise(LSHL, Series.MANTISSA_BITS).reinterpretAsFloats();
      FloatVector chance =
          f.fma(Series.EXP_5, Series.EXP_4)
              .fma(f, broadcast(SPECIES, Series.EXP_3))
              .fma(f, broadcast(SPECIES, Series.EXP_2))
              .fma(f, broadcast(SPECIES, Series.EXP_1))
              .fma(f, one)
              .mul(power);
      fromArray(SPECIES, x, xAt + i)
          .blend(fromArray(SPECIES, trials, i), fromArray(SPECIES, dice, i).compare(LT, chance))
          .intoArray(x, xAt + i);
    }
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
    float[] m = rows.data;
    FloatVector aSign = broadcast(SPECIES, aDagger ? -1f : 1f);
    FloatVector bSign = broadcast(SPECIES, bDagger ? -1f : 1f);
    FloatVector zero = broadcast(SPECIES, 0f);
    for (int lane = PAD; lane < PAD + lanes; lane += WIDTH) {
      FloatVector a0 = fromArray(SPECIES, m, aAt + lane);
      FloatVector a1 = fromArray(SPECIES, m, aAt + CHAINS + lane).mul(aSign);
      FloatVector a2 = fromArray(SPECIES, m, aAt + 2 * CHAINS + lane).mul(aSign);
      FloatVector a3 = fromArray(SPECIES, m, aAt + 3 * CHAINS + lane).mul(aSign);
      FloatVector b0 = fromArray(SPECIES, m, bAt + lane);
      FloatVector b1 = fromArray(SPECIES, m, bAt + CHAINS + lane).mul(bSign);
      FloatVector b2 = fromArray(SPECIES, m, bAt + 2 * CHAINS + lane).mul(bSign);
      FloatVector b3 = fromArray(SPECIES, m, bAt + 3 * CHAINS + lane).mul(bSign);
      int to = outAt + lane;
      FloatVector c0 = a0.fma(b0, adds ? fromArray(SPECIES, m, to) : zero);
      FloatVector c1 = a0.fma(b1, adds ? fromArray(SPECIES, m, to + CHAINS) : zero);
      FloatVector c2 = a0.fma(b2, adds ? fromArray(SPECIES, m, to + 2 * CHAINS) : zero);
      FloatVector c3 = a0.fma(b3, adds ? fromArray(SPECIES, m, to + 3 * CHAINS) : zero);

      c0.sub(a1.fma(b1, a2.fma(b2, a3.mul(b3)))).intoArray(m, to);
      a1.fma(b0, a2.fma(b3, c1)).sub(a3.mul(b2)).intoArray(m, to + CHAINS);
      a2.fma(b0, a3.fma(b1, c2)).sub(a1.mul(b3)).intoArray(m, to + 2 * CHAINS);
      a3.fma(b0, a1.fma(b2, c3)).sub(a2.mul(b1)).intoArray(m, to + 3 * CHAINS);
    }
  }
}
