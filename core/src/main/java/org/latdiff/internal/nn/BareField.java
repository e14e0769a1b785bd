package org.latdiff.internal.nn;

/** The field itself, as the only feature. */
public final class BareField implements Features {
  @Override
  public int count() {
    return 1;
  }

  @Override
  public void forward(float[] field, float[] features) {
    System.arraycopy(field, 0, features, 0, field.length);
  }

  @Override
  public void tangent(float[] fieldTangent, float[] featuresTangent) {
    forward(fieldTangent, featuresTangent);
  }
}
