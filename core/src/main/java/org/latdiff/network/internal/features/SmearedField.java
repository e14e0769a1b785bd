package org.latdiff.network.internal.features;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Arrays;
import java.util.List;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Neighbours;
import org.latdiff.theory.internal.symmetry.Neighbourhood;

/**
 * Features of a real field: itself, its sum over each shell of neighbours, and heat-kernel averages
 * of it. The averages give a shallow network the long reach that the zero mode needs. The seed is a
 * unit at one site.
 */
public final class SmearedField implements Features.Local {
  private final Lattice lattice;
  private final Neighbourhood around;
  private final List<Neighbours> shells;
  private final List<HeatKernel> smearings;

  /** With one average for each of these smearing times. */
  public SmearedField(Lattice lattice, Neighbourhood around, List<Double> times) {
    this.lattice = lattice;
    this.around = around;
    this.shells = Neighbours.of(lattice, around, LANES);
    this.smearings =
        times.stream()
            .map(time -> new HeatKernel(lattice, axis -> time * around.speeds().get(axis)))
            .toList();
  }

  @Override
  public int count() {
    return 1 + shells.size() + smearings.size();
  }

  @Override
  public void forward(Rows field, Rows features) {
    int stride = count() * LANES;
    KERNEL.spread(field, 0, LANES, lattice.volume(), features, 0, stride);
    for (int shell = 0; shell < shells.size(); shell++) {
      Neighbours neighbours = shells.get(shell);
      for (int site = 0; site < lattice.volume(); site++) {
        neighbours.sum(site, field, features, site * stride + (1 + shell) * LANES, LANES);
      }
    }
    for (int i = 0; i < smearings.size(); i++) {
      KERNEL.spread(field, 0, LANES, lattice.volume(), features, smeared(i), stride);
      smearings.get(i).smear(features, smeared(i), stride);
    }
  }

  private int smeared(int smearing) {
    return (1 + shells.size() + smearing) * LANES;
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
    out.fill(0, LANES, displacement == 0 ? 1 : 0);
    for (int shell = 0; shell < shells.size(); shell++) {
      int[] steps = around.displacements(shell, lattice);
      long bonds =
          Arrays.stream(steps).filter(d -> lattice.translate(displacement, d) == 0).count();
      out.fill(
          (1 + shell) * LANES, (2 + shell) * LANES, (float) bonds * Neighbours.norm(steps.length));
    }
    for (int i = 0; i < smearings.size(); i++) {
      out.fill(smeared(i), smeared(i) + LANES, smearings.get(i).weight(displacement));
    }
  }
}
