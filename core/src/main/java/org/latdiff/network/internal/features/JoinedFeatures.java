package org.latdiff.network.internal.features;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.latdiff.kernel.internal.Rows;

/** Two sets of features of one field with the same seed, one after the other at each site. */
public final class JoinedFeatures implements Features.Local {
  private final Features.Local first;
  private final Features.Local second;
  private final Rows firstRows;
  private final Rows secondRows;

  /** On a lattice of this many sites. */
  public JoinedFeatures(int volume, Features.Local first, Features.Local second) {
    this.first = first;
    this.second = second;
    this.firstRows = new Rows(volume * first.count() * LANES);
    this.secondRows = new Rows(volume * second.count() * LANES);
  }

  @Override
  public int count() {
    return first.count() + second.count();
  }

  @Override
  public void at(double[] times) {
    first.at(times);
    second.at(times);
  }

  @Override
  public void forward(Rows field, Rows features) {
    first.forward(field, firstRows);
    second.forward(field, secondRows);
    join(field.length / LANES, features);
  }

  @Override
  public void tangent(Rows fieldTangent, Rows featuresTangent) {
    first.tangent(fieldTangent, firstRows);
    second.tangent(fieldTangent, secondRows);
    join(fieldTangent.length / LANES, featuresTangent);
  }

  @Override
  public void response(int source, int site, int displacement, Rows out) {
    first.response(source, site, displacement, firstRows);
    second.response(source, site, displacement, secondRows);
    join(1, out);
  }

  private void join(int sites, Rows out) {
    int a = first.count() * LANES;
    int b = second.count() * LANES;
    for (int site = 0; site < sites; site++) {
      KERNEL.copy(firstRows, site * a, out, site * (a + b), a);
      KERNEL.copy(secondRows, site * b, out, site * (a + b) + a, b);
    }
  }

  @Override
  public boolean reaches(int displacement) {
    return first.reaches(displacement) || second.reaches(displacement);
  }
}
