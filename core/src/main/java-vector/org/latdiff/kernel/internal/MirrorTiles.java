package org.latdiff.kernel.internal;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.latdiff.kernel.internal.ChainKernel.CHAINS;
import static org.latdiff.kernel.internal.Vectors.SPECIES;

import jdk.incubator.vector.FloatVector;

/** A {@link Mirror} on one vector of every row, in flat loops for any number of components. */
final class MirrorTiles {
  /** Where among its scratch arrays a step leaves the losses. */
  static final int LOSSES = 2;

  private MirrorTiles() {}

  /** A step with a width is not yet decided. Its trials replace the noise. */
  static void step(Mirror step, Rows[] spins, int shift, int at, int end) {
    Rows[] sums = step.sums();
    Rows[] axes = step.width() > 0 ? step.noise() : sums;
    float[] factors = step.scratch()[0].data;
    float[] squares = step.scratch()[1].data;
    for (int a = 0; a < spins.length && step.width() > 0; a++) {
      tilt(step, sums[a].data, axes[a].data, at, end);
    }
    dot(spins, shift, axes, 0, factors, at, end);
    dot(axes, 0, axes, 0, squares, at, end);
    divide(factors, squares, at, end);
    if (step.width() == 0) {
      for (int a = 0; a < spins.length; a++) {
        turn(factors, axes[a].data, spins[a].data, shift, at, end);
      }
      return;
    }
    float[] losses = step.scratch()[LOSSES].data;
    float[] after = step.scratch()[3].data;
    float[] lengths = step.scratch()[4].data;
    dot(spins, shift, sums, 0, losses, at, end);
    dot(axes, 0, sums, 0, after, at, end);
    dot(spins, shift, spins, shift, lengths, at, end);
    weigh(step.coupling(), factors, after, losses, at, end);
    for (int a = 0; a < spins.length; a++) {
      propose(factors, lengths, axes[a].data, spins[a].data, shift, at, end);
    }
  }

  /** Replaces one component of the noise by that of the axis. */
  private static void tilt(Mirror step, float[] sums, float[] noise, int at, int end) {
    FloatVector coupling = broadcast(SPECIES, step.coupling());
    FloatVector width = broadcast(SPECIES, step.width());
    for (int i = at; i < end; i += CHAINS) {
      fromArray(SPECIES, noise, i)
          .sub(0.5f)
          .fma(width, fromArray(SPECIES, sums, i).mul(coupling))
          .intoArray(noise, i);
    }
  }

  private static void dot(Rows[] a, int aAt, Rows[] b, int bAt, float[] out, int at, int end) {
    firstPair(a, aAt, b, bAt, out, at, end);
    for (int k = 2; k < a.length; k++) {
      addProduct(a[k].data, aAt, b[k].data, bAt, out, at, end);
    }
  }

  private static void firstPair(
      Rows[] a, int aAt, Rows[] b, int bAt, float[] out, int at, int end) {
    float[] a0 = a[0].data;
    float[] a1 = a[1].data;
    float[] b0 = b[0].data;
    float[] b1 = b[1].data;
    for (int i = at; i < end; i += CHAINS) {
      FloatVector first = fromArray(SPECIES, a0, aAt + i).mul(fromArray(SPECIES, b0, bAt + i));
      fromArray(SPECIES, a1, aAt + i).fma(fromArray(SPECIES, b1, bAt + i), first).intoArray(out, i);
    }
  }

  private static void addProduct(
      float[] a, int aAt, float[] b, int bAt, float[] out, int at, int end) {
    for (int i = at; i < end; i += CHAINS) {
      fromArray(SPECIES, a, aAt + i)
          .fma(fromArray(SPECIES, b, bAt + i), fromArray(SPECIES, out, i))
          .intoArray(out, i);
    }
  }

  /** Replaces n·r by 2 n·r / r·r. */
  private static void divide(float[] along, float[] squares, int at, int end) {
    for (int i = at; i < end; i += CHAINS) {
      FloatVector half = fromArray(SPECIES, along, i);
      half.add(half).div(fromArray(SPECIES, squares, i).add(Mirror.TINY)).intoArray(along, i);
    }
  }

  private static void turn(
      float[] factors, float[] axis, float[] spin, int shift, int at, int end) {
    for (int i = at; i < end; i += CHAINS) {
      fromArray(SPECIES, factors, i)
          .fma(fromArray(SPECIES, axis, i), fromArray(SPECIES, spin, shift + i).neg())
          .intoArray(spin, shift + i);
    }
  }

  /** Replaces n·h by the loss, given r·h. */
  private static void weigh(
      float coupling, float[] factors, float[] after, float[] losses, int at, int end) {
    for (int i = at; i < end; i += CHAINS) {
      FloatVector before = fromArray(SPECIES, losses, i);
      before
          .add(before)
          .sub(fromArray(SPECIES, factors, i).mul(fromArray(SPECIES, after, i)))
          .mul(coupling)
          .reinterpretAsInts()
          .max(0)
          .min(Series.HOPELESS_LOSS)
          .reinterpretAsFloats()
          .intoArray(losses, i);
    }
  }

  /** Replaces the axis by the trial. One step of Newton's method gives 1 / |n|. */
  private static void propose(
      float[] factors, float[] lengths, float[] axis, float[] spin, int shift, int at, int end) {
    for (int i = at; i < end; i += CHAINS) {
      fromArray(SPECIES, factors, i)
          .fma(fromArray(SPECIES, axis, i), fromArray(SPECIES, spin, shift + i).neg())
          .mul(fromArray(SPECIES, lengths, i).fma(-0.5f, 1.5f))
          .intoArray(axis, i);
    }
  }
}
