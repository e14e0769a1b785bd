package org.latdiff.kernel.internal;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.latdiff.kernel.internal.Rows.PAD;
import static org.latdiff.kernel.internal.Vectors.SPECIES;
import static org.latdiff.kernel.internal.Vectors.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** The kernel on the Vector API. */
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
  public ChainKernel chains() {
    return new VectorChains();
  }

  @Override
  public void mix(
      float[] weights, int inputs, int outputs, Rows in, int inAt, Rows out, int outAt) {
    MixTiles.mix(weights, inputs, outputs, in, inAt, out, outAt);
  }

  @Override
  public void correlate(Rows a, int aRows, Rows b, int bRows, int length, Rows sums) {
    CorrelationTiles.correlate(a, aRows, b, bRows, length, sums);
  }

  @Override
  public void spread(
      Rows in, int inAt, int inStride, int rows, Rows out, int outAt, int outStride) {
    for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
      spreadPairs(in, inAt + lane, inStride, rows, out, outAt + lane, outStride);
    }
  }

  private static void spreadPairs(
      Rows in, int inAt, int inStride, int rows, Rows out, int outAt, int outStride) {
    for (int row = 0; row < rows; row++) {
      fromArray(SPECIES, in.data, PAD + inAt + row * inStride)
          .intoArray(out.data, PAD + outAt + row * outStride);
      fromArray(SPECIES, in.data, PAD + inAt + row * inStride + WIDTH)
          .intoArray(out.data, PAD + outAt + row * outStride + WIDTH);
    }
  }

  @Override
  public void copy(Rows a, int aAt, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      fromArray(SPECIES, a.data, PAD + aAt + i).intoArray(out.data, PAD + outAt + i);
    }
  }

  @Override
  public void gather(
      Rows in, int[] starts, int first, int count, float factor, Rows out, int outAt, int length) {
    int done = 0;
    if (count >= 4) {
      gatherFour(in, starts, first, factor, out, outAt, length);
      done = 4;
    } else {
      out.fill(outAt, outAt + length, 0);
    }
    for (int k = first + done; k < first + count; k += 2) {
      boolean alone = k + 1 == first + count;
      addPair(
          in,
          starts[k],
          starts[alone ? k : k + 1],
          alone ? factor / 2 : factor,
          out,
          outAt,
          length);
    }
  }

  private static void gatherFour(
      Rows in, int[] starts, int first, float factor, Rows out, int outAt, int length) {
    int a = starts[first];
    int b = starts[first + 1];
    int c = starts[first + 2];
    int d = starts[first + 3];
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector sum =
          fromArray(SPECIES, in.data, PAD + a + i)
              .add(fromArray(SPECIES, in.data, PAD + b + i))
              .mul(broadcast(SPECIES, factor));
      fromArray(SPECIES, in.data, PAD + c + i)
          .add(fromArray(SPECIES, in.data, PAD + d + i))
          .fma(broadcast(SPECIES, factor), sum)
          .intoArray(out.data, PAD + outAt + i);
    }
  }

  private static void addPair(
      Rows in, int a, int b, float factor, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector pair =
          fromArray(SPECIES, in.data, PAD + a + i).add(fromArray(SPECIES, in.data, PAD + b + i));
      pair.fma(broadcast(SPECIES, factor), fromArray(SPECIES, out.data, PAD + outAt + i))
          .intoArray(out.data, PAD + outAt + i);
    }
  }

  @Override
  public void add(Rows a, int aAt, Rows b, int bAt, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      fromArray(SPECIES, a.data, PAD + aAt + i)
          .add(fromArray(SPECIES, b.data, PAD + bAt + i))
          .intoArray(out.data, PAD + outAt + i);
    }
  }

  @Override
  public void multiply(Rows a, int aAt, Rows b, int bAt, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      fromArray(SPECIES, a.data, PAD + aAt + i)
          .mul(fromArray(SPECIES, b.data, PAD + bAt + i))
          .intoArray(out.data, PAD + outAt + i);
    }
  }

  @Override
  public void scale(float factor, Rows a, int aAt, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      fromArray(SPECIES, a.data, PAD + aAt + i)
          .mul(broadcast(SPECIES, factor))
          .intoArray(out.data, PAD + outAt + i);
    }
  }

  @Override
  public void multiplyAdd(
      Rows a, int aAt, Rows b, int bAt, Rows c, int cAt, Rows out, int outAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      fromArray(SPECIES, a.data, PAD + aAt + i)
          .fma(fromArray(SPECIES, b.data, PAD + bAt + i), fromArray(SPECIES, c.data, PAD + cAt + i))
          .intoArray(out.data, PAD + outAt + i);
    }
  }

  @Override
  public void sigmoid(Rows x, Rows out, int length) {
    gate(x, 0, out, 0, length);
  }

  /** out = 1 / (1 + exp(−in)). In one loop the division runs beside the next polynomial. */
  private static void gate(Rows in, int inAt, Rows out, int outAt, int length) {
    FloatVector one = broadcast(SPECIES, 1f);
    FloatVector rate = broadcast(SPECIES, -Series.LOG2_E);
    FloatVector rounder = broadcast(SPECIES, Series.BIASED_ROUNDER);
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector x = fromArray(SPECIES, in.data, PAD + inAt + i);
      FloatVector rounded = x.fma(rate, rounder);
      FloatVector f = x.fma(rate, rounder.sub(rounded));
      // On integers, since min and max of floats take several instructions to honour NaN.
      FloatVector power =
          rounded
              .reinterpretAsInts()
              .max(Series.LEAST_POWER)
              .min(Series.MOST_POWER)
              .lanewise(VectorOperators.LSHL, Series.MANTISSA_BITS)
              .reinterpretAsFloats();
      FloatVector denominator =
          f.fma(Series.EXP_5, Series.EXP_4)
              .fma(f, broadcast(SPECIES, Series.EXP_3))
              .fma(f, broadcast(SPECIES, Series.EXP_2))
              .fma(f, broadcast(SPECIES, Series.EXP_1))
              .fma(f, one)
              .fma(power, one);
      one.div(denominator).intoArray(out.data, PAD + outAt + i);
    }
  }

  @Override
  public void silu(Rows x, int xAt, Rows slope, int slopeAt, int length) {
    gate(x, xAt, slope, slopeAt, length);
    siluOfGate(x, xAt, slope, slopeAt, length);
  }

  private static void siluOfGate(Rows x, int xAt, Rows slope, int slopeAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector gate = fromArray(SPECIES, slope.data, PAD + slopeAt + i);
      FloatVector value = fromArray(SPECIES, x.data, PAD + xAt + i).mul(gate);
      value.intoArray(x.data, PAD + xAt + i);
      value.fma(broadcast(SPECIES, 1f).sub(gate), gate).intoArray(slope.data, PAD + slopeAt + i);
    }
  }

  @Override
  public void oddSigmoid(Rows x, int xAt, Rows slope, int slopeAt, int length) {
    gate(x, xAt, slope, slopeAt, length);
    oddSigmoidOfGate(x, xAt, slope, slopeAt, length);
  }

  private static void oddSigmoidOfGate(Rows x, int xAt, Rows slope, int slopeAt, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector gate = fromArray(SPECIES, slope.data, PAD + slopeAt + i);
      gate.sub(broadcast(SPECIES, 0.5f)).intoArray(x.data, PAD + xAt + i);
      gate.mul(broadcast(SPECIES, 1f).sub(gate)).intoArray(slope.data, PAD + slopeAt + i);
    }
  }

  /** It repeats {@link #gate}, since a helper that returns a vector would allocate. */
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
    FloatVector one = broadcast(SPECIES, 1f);
    FloatVector rate = broadcast(SPECIES, -Series.LOG2_E);
    FloatVector rounder = broadcast(SPECIES, Series.BIASED_ROUNDER);
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector factor = fromArray(SPECIES, scale.data, PAD + i);
      FloatVector y = fromArray(SPECIES, x.data, PAD + i).mul(factor);
      FloatVector rounded = y.fma(rate, rounder);
      FloatVector f = y.fma(rate, rounder.sub(rounded));
      FloatVector power =
          rounded
              .reinterpretAsInts()
              .max(Series.LEAST_POWER)
              .min(Series.MOST_POWER)
              .lanewise(VectorOperators.LSHL, Series.MANTISSA_BITS)
              .reinterpretAsFloats();
      FloatVector gate =
          one.div(
              f.fma(Series.EXP_5, Series.EXP_4)
                  .fma(f, broadcast(SPECIES, Series.EXP_3))
                  .fma(f, broadcast(SPECIES, Series.EXP_2))
                  .fma(f, broadcast(SPECIES, Series.EXP_1))
                  .fma(f, one)
                  .fma(power, one));
      gate.sub(broadcast(SPECIES, 0.5f))
          .add(fromArray(SPECIES, residual.data, PAD + residualAt + i))
          .intoArray(out.data, PAD + outAt + i);
      gate.mul(one.sub(gate)).mul(factor).intoArray(slope.data, PAD + slopeAt + i);
    }
  }

  @Override
  public void weigh(float factor, Rows a, int aAt, Rows b, int rows, Rows out, int outAt) {
    for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
      weighPairs(factor, a, aAt + lane, b, lane, rows, out, outAt + lane);
    }
  }

  private static void weighPairs(
      float factor, Rows a, int aAt, Rows b, int bAt, int rows, Rows out, int outAt) {
    FloatVector first = FloatVector.zero(SPECIES);
    FloatVector second = FloatVector.zero(SPECIES);
    for (int i = 0; i < rows * LANES; i += LANES) {
      first =
          fromArray(SPECIES, a.data, PAD + aAt + i)
              .mul(fromArray(SPECIES, b.data, PAD + bAt + i))
              .fma(broadcast(SPECIES, factor), first);
      second =
          fromArray(SPECIES, a.data, PAD + aAt + i + WIDTH)
              .mul(fromArray(SPECIES, b.data, PAD + bAt + i + WIDTH))
              .fma(broadcast(SPECIES, factor), second);
    }
    first.intoArray(out.data, PAD + outAt);
    second.intoArray(out.data, PAD + outAt + WIDTH);
  }

  @Override
  public void sinCos(Rows x, Rows sin, Rows cos, int length) {
    reduceByHalfTurns(x, sin, cos, length);
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector r = fromArray(SPECIES, sin.data, PAD + i);
      FloatVector sign = fromArray(SPECIES, cos.data, PAD + i);
      FloatVector r2 = r.mul(r);
      r2.fma(broadcast(SPECIES, Series.SIN_11), broadcast(SPECIES, Series.SIN_9))
          .fma(r2, broadcast(SPECIES, Series.SIN_7))
          .fma(r2, broadcast(SPECIES, Series.SIN_5))
          .fma(r2, broadcast(SPECIES, Series.SIN_3))
          .fma(r2, broadcast(SPECIES, 1f))
          .mul(r)
          .mul(sign)
          .intoArray(sin.data, PAD + i);
      r2.fma(broadcast(SPECIES, Series.COS_12), broadcast(SPECIES, Series.COS_10))
          .fma(r2, broadcast(SPECIES, Series.COS_8))
          .fma(r2, broadcast(SPECIES, Series.COS_6))
          .fma(r2, broadcast(SPECIES, Series.COS_4))
          .fma(r2, broadcast(SPECIES, Series.COS_2))
          .fma(r2, broadcast(SPECIES, 1f))
          .mul(sign)
          .intoArray(cos.data, PAD + i);
    }
  }

  @Override
  public void contract(Terms terms, Rows in, Rows out) {
    for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
      if (terms.sharesRight && !terms.adds) {
        ProductTiles.contractWithOneRow(terms, in.data, out.data, PAD + lane);
      } else {
        ProductTiles.contract(terms, in.data, out.data, PAD + lane);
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
    for (int i = 0; i < 3; i++) {
      for (int lane = PAD; lane < PAD + lanes; lane += WIDTH) {
        ProductTiles.rowOfProduct(
            rows.data,
            aAt + lane + i * (aDagger ? 2 : 6) * LANES,
            aDagger,
            bAt + lane,
            bDagger,
            outAt + lane + i * 6 * LANES,
            adds);
      }
    }
  }

  @Override
  public void outer(Rows a, int[] aStarts, int aRows, Rows b, int[] bStarts, int bRows, Rows sums) {
    ProductTiles.outer(a.data, aStarts, aRows, b.data, bStarts, bRows, sums.data);
  }

  @Override
  public void complexProduct(
      double sign, ComplexBlock a, ComplexBlock b, ComplexBlock out, boolean adds) {
    ComplexTiles.product(sign, a, b, out, adds);
  }

  /** Writes x = nπ + r as r and (−1)^n. */
  private static void reduceByHalfTurns(Rows x, Rows rest, Rows sign, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      FloatVector angle = fromArray(SPECIES, x.data, PAD + i);
      FloatVector rounded =
          angle.fma(broadcast(SPECIES, Series.INVERSE_PI), broadcast(SPECIES, Series.ROUNDER));
      FloatVector n = rounded.sub(broadcast(SPECIES, Series.ROUNDER));
      n.fma(broadcast(SPECIES, -Series.PI_LOW), n.fma(broadcast(SPECIES, -Series.PI_HIGH), angle))
          .intoArray(rest.data, PAD + i);
      rounded
          .reinterpretAsInts()
          .lanewise(VectorOperators.LSHL, Integer.SIZE - 1)
          .or(Float.floatToRawIntBits(1))
          .reinterpretAsFloats()
          .intoArray(sign.data, PAD + i);
    }
  }
}
