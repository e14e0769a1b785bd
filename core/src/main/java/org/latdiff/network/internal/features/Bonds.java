package org.latdiff.network.internal.features;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Neighbours;

/**
 * Features of an angle at each site: the sums over its neighbours of sin kΔ and cos kΔ, where Δ is
 * the difference of the two angles. A global rotation leaves them alone. The seed is a unit at one
 * site.
 */
public final class Bonds implements Features.Local {
  private final int[][] around;
  private final int harmonics;
  private final int part;
  private final float norm;
  private final Rows angles;
  private final Rows sines;
  private final Rows cosines;
  private final Rows difference = new Rows(LANES);

  /** For each site and neighbour, the derivatives of the features with respect to their Δ. */
  private final Rows slopes;

  /** With this many multiples of each difference. */
  public Bonds(Lattice lattice, int harmonics) {
    this.around =
        IntStream.range(0, lattice.volume())
            .mapToObj(site -> Neighbours.of(lattice, site))
            .toArray(int[][]::new);
    this.harmonics = harmonics;
    this.part = harmonics * LANES;
    this.norm = Neighbours.norm(around[0].length);
    this.angles = new Rows(part);
    this.sines = new Rows(part);
    this.cosines = new Rows(part);
    this.slopes = new Rows(lattice.volume() * around[0].length * 2 * part);
  }

  @Override
  public int count() {
    return 2 * harmonics;
  }

  private int slopesAt(int site, int way) {
    return (site * around[0].length + way) * 2 * part;
  }

  private void subtract(Rows field, int site, int way) {
    KERNEL.scale(-1, field, site * LANES, difference, 0, LANES);
    KERNEL.add(field, around[site][way] * LANES, difference, 0, difference, 0, LANES);
  }

  @Override
  public void forward(Rows field, Rows features) {
    features.fill(0);
    for (int site = 0; site < around.length; site++) {
      int at = site * 2 * part;
      for (int way = 0; way < around[site].length; way++) {
        subtract(field, site, way);
        for (int k = 1; k <= harmonics; k++) {
          KERNEL.scale((float) k, difference, 0, angles, (k - 1) * LANES, LANES);
        }
        KERNEL.sinCos(angles, sines, cosines, part);
        KERNEL.add(features, at, sines, 0, features, at, part);
        KERNEL.add(features, at + part, cosines, 0, features, at + part, part);
        for (int k = 1; k <= harmonics; k++) {
          int row = (k - 1) * LANES;
          KERNEL.scale(norm * k, cosines, row, slopes, slopesAt(site, way) + row, LANES);
          KERNEL.scale(-norm * k, sines, row, slopes, slopesAt(site, way) + part + row, LANES);
        }
      }
    }
    KERNEL.scale(norm, features, 0, features, 0, features.length);
  }

  @Override
  public void tangent(Rows fieldTangent, Rows featuresTangent) {
    featuresTangent.fill(0);
    for (int site = 0; site < around.length; site++) {
      for (int way = 0; way < around[site].length; way++) {
        subtract(fieldTangent, site, way);
        accumulate(site, way, featuresTangent, site * 2 * part);
      }
    }
  }

  @Override
  public void response(int source, int site, int displacement, Rows out) {
    out.fill(0, 2 * part, 0);
    for (int way = 0; way < around[site].length; way++) {
      int change = (around[site][way] == source ? 1 : 0) - (site == source ? 1 : 0);
      if (change != 0) {
        difference.fill((float) change);
        accumulate(site, way, out, 0);
      }
    }
  }

  private void accumulate(int site, int way, Rows out, int at) {
    for (int row = 0; row < 2 * part; row += LANES) {
      KERNEL.multiplyAdd(
          slopes, slopesAt(site, way) + row, difference, 0, out, at + row, out, at + row, LANES);
    }
  }

  @Override
  public boolean reaches(int displacement) {
    return displacement == 0 || Arrays.stream(around[0]).anyMatch(site -> site == displacement);
  }
}
