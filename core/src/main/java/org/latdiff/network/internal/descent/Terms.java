package org.latdiff.network.internal.descent;

/** Weights that are a sum θ = Σ b_k θ_k, with the terms θ_k end to end in one array. */
public final class Terms {
  private Terms() {}

  /** The weights, given each b_k. */
  public static float[] blend(double[] basis, float[] terms) {
    float[] weights = new float[terms.length / basis.length];
    for (int k = 0; k < basis.length; k++) {
      float factor = (float) basis[k];
      int at = k * weights.length;
      for (int i = 0; i < weights.length; i++) {
        weights[i] += factor * terms[at + i];
      }
    }
    return weights;
  }

  /** The transpose, for a gradient or a step: it adds factor · b_k · change to each term. */
  public static void spread(double factor, double[] basis, float[] change, float[] terms) {
    for (int k = 0; k < basis.length; k++) {
      float share = (float) (factor * basis[k]);
      int at = k * change.length;
      for (int i = 0; i < change.length; i++) {
        terms[at + i] += share * change[i];
      }
    }
  }
}
