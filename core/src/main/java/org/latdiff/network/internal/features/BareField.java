package org.latdiff.network.internal.features;

import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.latdiff.kernel.internal.Rows;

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
