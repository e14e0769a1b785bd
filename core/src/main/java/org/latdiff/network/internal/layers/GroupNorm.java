package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.latdiff.kernel.internal.Rows;

/** Gives each group of channels zero mean and unit variance over the lattice, sample by sample. */
public final class GroupNorm {
  private static final float EPSILON = 1e-5f;
  private static final int GROUPS = 4;

  private final int sites;
  private final int block;
  private final int groupBlock;
  private final Rows normalised;
  private final Rows inverseSpread;
  private final Rows offsets;
  private final Rows slopes;

  GroupNorm(int channels, int sites) {
    this.sites = sites;
    this.block = channels * LANES;
    this.groupBlock = channelsInAGroup(channels) * LANES;
    this.normalised = new Rows(sites * block);
    this.inverseSpread = new Rows(block);
    this.offsets = new Rows(block);
    this.slopes = new Rows(block);
  }

  /** There are four groups, or one if the channels do not divide so. */
  public static int channelsInAGroup(int channels) {
    return channels % GROUPS == 0 && channels > GROUPS ? channels / GROUPS : channels;
  }

  /** Returns its own array, which derivatives need unchanged. */
  Rows forward(Rows in) {
    offsets.fill(0);
    inverseSpread.fill(0);
    for (int at = 0; at < in.length; at += block) {
      KERNEL.add(offsets, 0, in, at, offsets, 0, block);
    }
    groupMeans(offsets, -1);
    for (int at = 0; at < in.length; at += block) {
      KERNEL.add(in, at, offsets, 0, normalised, at, block);
      KERNEL.multiplyAdd(normalised, at, normalised, at, inverseSpread, 0, inverseSpread, 0, block);
    }
    groupMeans(inverseSpread, 1);
    for (int i = 0; i < block; i++) {
      inverseSpread.set(i, 1 / (float) Math.sqrt(inverseSpread.get(i) + EPSILON));
    }
    for (int at = 0; at < in.length; at += block) {
      KERNEL.multiply(normalised, at, inverseSpread, 0, normalised, at, block);
    }
    return normalised;
  }

  /**
   * d → (d − ⟨d⟩ − y ⟨d y⟩) / σ in place, where y is the output. That Jacobian is symmetric, so it
   * serves tangents and gradients alike.
   */
  void applyJacobian(Rows d) {
    offsets.fill(0);
    slopes.fill(0);
    for (int at = 0; at < d.length; at += block) {
      KERNEL.add(offsets, 0, d, at, offsets, 0, block);
      KERNEL.multiplyAdd(d, at, normalised, at, slopes, 0, slopes, 0, block);
    }
    groupMeans(offsets, -1);
    groupMeans(slopes, -1);
    KERNEL.multiply(offsets, 0, inverseSpread, 0, offsets, 0, block);
    for (int at = 0; at < d.length; at += block) {
      KERNEL.multiplyAdd(normalised, at, slopes, 0, d, at, d, at, block);
      KERNEL.multiplyAdd(d, at, inverseSpread, 0, offsets, 0, d, at, block);
    }
  }

  /** Turns each channel's sum over the sites into its group's mean, with a sign. */
  private void groupMeans(Rows sums, int sign) {
    float factor = (float) sign * LANES / groupBlock / sites;
    for (int first = 0; first < block; first += groupBlock) {
      for (int row = first + LANES; row < first + groupBlock; row += LANES) {
        KERNEL.add(sums, first, sums, row, sums, first, LANES);
      }
      for (int row = first + groupBlock - LANES; row >= first; row -= LANES) {
        KERNEL.scale(factor, sums, first, sums, row, LANES);
      }
    }
  }
}
