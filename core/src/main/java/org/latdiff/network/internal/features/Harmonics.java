package org.latdiff.network.internal.features;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Arrays;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Neighbours;

/**
 * Features of a field of angles p: sin kp and cos kp for k = 1, 2, …, and optionally the lattice
 * means of the sines, through which a site can feel a constraint on the sum of all the angles.
 */
public final class Harmonics implements Features.Local {
  /** Means are small; this brings them near the other features on the usual lattices. */
  private static final float POOL_GAIN = 8;

  private final int volume;
  private final int harmonics;
  private final boolean pooled;
  private final float[] seed;

  /** Floats in the sines of one site, and so too in its cosines and in its means. */
  private final int part;

  private final Rows angles;
  private final Rows sines;
  private final Rows cosines;

  /** For each site, the derivatives of its sines and then of its cosines. */
  private final Rows slopes;

  private final Rows pool;

  /** The part of the means' response that comes from the seed's uniform background. */
  private final Rows backgroundResponse;

  private Harmonics(int volume, int harmonics, boolean pooled, float[] seed) {
    this.volume = volume;
    this.harmonics = harmonics;
    this.pooled = pooled;
    this.seed = seed;
    this.part = harmonics * LANES;
    this.angles = new Rows(part);
    this.sines = new Rows(part);
    this.cosines = new Rows(part);
    this.slopes = new Rows(volume * 2 * part);
    this.pool = new Rows(part);
    this.backgroundResponse = new Rows(part);
  }

  /** For angles that move freely. The seed is a unit at one site. */
  public static Harmonics ofSites(Lattice lattice, int harmonics) {
    float[] seed = new float[lattice.volume()];
    seed[0] = 1;
    return new Harmonics(lattice.volume(), harmonics, false, seed);
  }

  /** For angles that are a curl. The seed is curl curlᵀ, which is minus the Laplacian. */
  public static Harmonics ofCurl(Lattice lattice, int harmonics) {
    float[] seed = new float[lattice.volume()];
    for (int neighbour : Neighbours.of(lattice, 0)) {
      seed[0]++;
      seed[neighbour]--;
    }
    return new Harmonics(lattice.volume(), harmonics, false, seed);
  }

  /** For angles whose sum is fixed. The seed is a unit at one site, less its mean. */
  public static Harmonics ofFixedSum(Lattice lattice, int harmonics) {
    float[] seed = new float[lattice.volume()];
    Arrays.fill(seed, -1f / lattice.volume());
    seed[0]++;
    return new Harmonics(lattice.volume(), harmonics, true, seed);
  }

  @Override
  public int count() {
    return (pooled ? 3 : 2) * harmonics;
  }

  @Override
  public void forward(Rows field, Rows features) {
    for (int site = 0; site < volume; site++) {
      for (int k = 1; k <= harmonics; k++) {
        KERNEL.scale((float) k, field, site * LANES, angles, (k - 1) * LANES, LANES);
      }
      KERNEL.sinCos(angles, sines, cosines, part);
      KERNEL.copy(sines, 0, features, site * count() * LANES, part);
      KERNEL.copy(cosines, 0, features, site * count() * LANES + part, part);
      for (int k = 1; k <= harmonics; k++) {
        int row = (k - 1) * LANES;
        KERNEL.scale((float) k, cosines, row, slopes, site * 2 * part + row, LANES);
        KERNEL.scale((float) -k, sines, row, slopes, site * 2 * part + part + row, LANES);
      }
    }
    if (pooled) {
      sumSines(slopes, 2 * part, -POOL_GAIN / volume / volume, backgroundResponse);
      spreadMeans(features);
    }
  }

  @Override
  public void tangent(Rows fieldTangent, Rows featuresTangent) {
    for (int site = 0; site < volume; site++) {
      for (int row = 0; row < 2 * part; row += LANES) {
        int to = site * count() * LANES + row;
        KERNEL.multiply(
            slopes, site * 2 * part + row, fieldTangent, site * LANES, featuresTangent, to, LANES);
      }
    }
    if (pooled) {
      spreadMeans(featuresTangent);
    }
  }

  private void spreadMeans(Rows features) {
    sumSines(features, count() * LANES, POOL_GAIN / volume, pool);
    for (int site = 0; site < volume; site++) {
      KERNEL.copy(pool, 0, features, site * count() * LANES + 2 * part, part);
    }
  }

  private void sumSines(Rows blocks, int stride, float factor, Rows out) {
    out.fill(0);
    for (int site = 0; site < volume; site++) {
      KERNEL.add(out, 0, blocks, site * stride, out, 0, part);
    }
    KERNEL.scale(factor, out, 0, out, 0, part);
  }

  @Override
  public boolean reaches(int displacement) {
    return seed[displacement] != 0;
  }

  @Override
  public void response(int source, int site, int displacement, Rows out) {
    KERNEL.scale(seed[displacement], slopes, site * 2 * part, out, 0, 2 * part);
    if (pooled) {
      KERNEL.scale(POOL_GAIN / volume, slopes, source * 2 * part, out, 2 * part, part);
      KERNEL.add(out, 2 * part, backgroundResponse, 0, out, 2 * part, part);
    }
  }
}
