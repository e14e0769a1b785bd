package org.latdiff.network.internal.features;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.List;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;

/**
 * Heat-kernel averages of the sine and the cosine of angles whose sum is fixed, for an action that
 * couples distant ones. The seed is a unit at one site, less its mean.
 */
public final class SmearedWaves implements Features.Local {
  /** Floats in a sine and its cosine. */
  private static final int PAIR = 2 * LANES;

  private final int volume;
  private final List<HeatKernel> smearings;

  /** Those that give the averaged sines the spread of one sine. */
  private final float[] gains;

  /** For each site, the derivative of its sine and that of its cosine. */
  private final Rows slopes;

  /** The part of the response that comes from the seed's uniform background. */
  private final Rows background;

  private final Rows sines;
  private final Rows cosines;

  /** With one pair of averages for each of these smearing times. */
  public SmearedWaves(Lattice lattice, List<Double> times) {
    this.volume = lattice.volume();
    this.smearings = times.stream().map(time -> new HeatKernel(lattice, time)).toList();
    this.gains = new float[times.size()];
    for (int k = 0; k < gains.length; k++) {
      gains[k] = (float) Math.sqrt(1 + 4 * Math.PI * times.get(k));
    }
    this.slopes = new Rows(volume * PAIR);
    this.background = new Rows(volume * count() * LANES);
    this.sines = new Rows(volume * LANES);
    this.cosines = new Rows(volume * LANES);
  }

  @Override
  public int count() {
    return 2 * smearings.size();
  }

  @Override
  public void forward(Rows field, Rows features) {
    KERNEL.sinCos(field, sines, cosines, field.length);
    smear(features);
    for (int site = 0; site < volume; site++) {
      KERNEL.copy(cosines, site * LANES, slopes, site * PAIR, LANES);
      KERNEL.scale(-1, sines, site * LANES, slopes, site * PAIR + LANES, LANES);
      for (int k = 0; k < gains.length; k++) {
        int at = (site * gains.length + k) * PAIR;
        KERNEL.scale(-gains[k] / volume, features, at + LANES, background, at, LANES);
        KERNEL.scale(1 / (gains[k] * volume), features, at, background, at + LANES, LANES);
      }
    }
  }

  @Override
  public void tangent(Rows fieldTangent, Rows featuresTangent) {
    for (int site = 0; site < volume; site++) {
      KERNEL.multiply(slopes, site * PAIR, fieldTangent, site * LANES, sines, site * LANES, LANES);
      KERNEL.multiply(
          slopes, site * PAIR + LANES, fieldTangent, site * LANES, cosines, site * LANES, LANES);
    }
    smear(featuresTangent);
  }

  private void smear(Rows features) {
    for (int k = 0; k < gains.length; k++) {
      for (int site = 0; site < volume; site++) {
        int at = (site * gains.length + k) * PAIR;
        KERNEL.scale(gains[k], sines, site * LANES, features, at, LANES);
        KERNEL.copy(cosines, site * LANES, features, at + LANES, LANES);
      }
      smearings.get(k).smear(features, k * PAIR, gains.length * PAIR);
      smearings.get(k).smear(features, k * PAIR + LANES, gains.length * PAIR);
    }
  }

  @Override
  public boolean reaches(int displacement) {
    return true;
  }

  @Override
  public void response(int source, int site, int displacement, Rows out) {
    for (int k = 0; k < gains.length; k++) {
      float weight = smearings.get(k).weight(displacement);
      KERNEL.scale(gains[k] * weight, slopes, source * PAIR, out, k * PAIR, LANES);
      KERNEL.scale(weight, slopes, source * PAIR + LANES, out, k * PAIR + LANES, LANES);
    }
    KERNEL.add(out, 0, background, site * gains.length * PAIR, out, 0, gains.length * PAIR);
  }
}
