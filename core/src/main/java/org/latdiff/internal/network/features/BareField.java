package org.latdiff.internal.network.features;

import static org.latdiff.internal.kernel.Kernels.KERNEL;

import org.latdiff.internal.kernel.Rows;

/** The field itself, as the only feature. */
public final class BareField implements Features {
  @Override
  public int count() {
    return 1;
  }

  @Override
  public void forward(Rows field, Rows features) {
    KERNEL.copy(field, 0, features, 0, field.length);
  }

  @Override
  public void tangent(Rows fieldTangent, Rows featuresTangent) {
    forward(fieldTangent, featuresTangent);
  }
}
