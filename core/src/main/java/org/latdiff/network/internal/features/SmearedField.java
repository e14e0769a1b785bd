package org.latdiff.network.internal.features;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Arrays;
import java.util.List;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Neighbours;

/**
 * Features of a real field: itself, its neighbours, and heat-kernel averages of it. The averages
 * give a shallow network the long reach that the zero mode needs. The seed is a unit at one site.
 */
public final class SmearedField implements Features.Local {
  private static final int UNSMEARED = 2;

  private final Lattice lattice;
  private final Neighbours neighbours;
  private final List<HeatKernel> smearings;

  /** With one average for each of these smearing times. */
  public SmearedField(Lattice lattice, List<Double> times) {
    this.lattice = lattice;
    this.neighbours = new Neighbours(lattice, LANES);
    this.smearings = times.stream().map(time -> new HeatKernel(lattice, time)).toList();
  }

  @Override
  public int count() {
    return UNSMEARED + smearings.size();
  }

  @Override
  public void forward(Rows field, Rows features) {
    int stride = count() * LANES;
    KERNEL.spread(field, 0, LANES, lattice.volume(), features, 0, stride);
    for (int site = 0; site < lattice.volume(); site++) {
      neighbours.sum(site, field, features, site * stride + LANES, LANES);
    }
    for (int i = 0; i < smearings.size(); i++) {
      KERNEL.spread(field, 0, LANES, lattice.volume(), features, (UNSMEARED + i) * LANES, stride);
      smearings.get(i).smear(features, (UNSMEARED + i) * LANES, stride);
    }
  }

  @Override
  public void tangent(Rows fieldTangent, Rows featuresTangent) {
    forward(fieldTangent, featuresTangent);
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public boolean reaches(int displacement) {
    return true;
  }

  @Override
  public void response(int source, int site, int displacement, Rows out) {
    int[] around = Neighbours.of(lattice, 0);
    long bonds = Arrays.stream(around).filter(next -> next == displacement).count();
    out.fill(0, LANES, displacement == 0 ? 1 : 0);
    out.fill(LANES, 2 * LANES, (float) bonds * Neighbours.norm(around.length));
    for (int i = 0; i < smearings.size(); i++) {
      int at = (UNSMEARED + i) * LANES;
      out.fill(at, at + LANES, smearings.get(i).weight(displacement));
    }
  }
}
