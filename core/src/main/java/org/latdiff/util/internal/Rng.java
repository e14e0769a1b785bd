package org.latdiff.util.internal;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.latdiff.RandomStream;

/**
 * A stream of random numbers addressed by seed, purpose and index. Each chain, sample and training
 * batch has its own, which is why no result depends on threads or restarts.
 */
public final class Rng implements RandomStream {
  private final UniformRandomProvider bits;
  private final ZigguratSampler.NormalizedGaussian normal;
  private final ZigguratSampler.Exponential exponential;

  private Rng(UniformRandomProvider bits) {
    this.bits = bits;
    this.exponential = ZigguratSampler.Exponential.of(bits);
    this.normal = ZigguratSampler.NormalizedGaussian.of(bits);
  }

  /** The stream with this address. */
  public static Rng of(long seed, String purpose, long index) {
    SplitMix64 state =
        new SplitMix64(scramble(scramble(scramble(seed) + purpose.hashCode()) + index));
    return new Rng(
        new XoShiRo256PlusPlus(
            state.nextLong(), state.nextLong(), state.nextLong(), state.nextLong()));
  }

  private static long scramble(long value) {
    return new SplitMix64(value).nextLong();
  }

  @Override
  public double uniform() {
    return bits.nextDouble();
  }

  /** Uniform in [low, high). */
  public double uniform(double low, double high) {
    return low + (high - low) * uniform();
  }

  @Override
  public int below(int bound) {
    return bits.nextInt(bound);
  }

  /** 32 random bits. */
  public int word() {
    return bits.nextInt();
  }

  /** 0 … count − 1 in a random order. */
  public int[] permutation(int count) {
    return new PermutationSampler(bits, count, count).sample();
  }

  @Override
  public int sign() {
    return bits.nextBoolean() ? 1 : -1;
  }

  /** Fills the array with +1 and −1. */
  public void signs(double[] out) {
    long word = 0;
    for (int i = 0; i < out.length; i++) {
      word = i % Long.SIZE == 0 ? bits.nextLong() : word >>> 1;
      out[i] = (double) (2 * (word & 1) - 1);
    }
  }

  @Override
  public double gaussian() {
    return normal.sample();
  }

  /** Fills the array with standard normals. */
  public void gaussians(double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = normal.sample();
    }
  }

  @Override
  public boolean accepts(double logRatio) {
    return -exponential.sample() <= logRatio;
  }
}
