package org.latdiff.network.internal.spins;

import static org.latdiff.kernel.internal.Kernel.LANES;

import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.rows.Sweep;

/**
 * Puts the spins back on their spheres, which the stages of a solver leave. Off them a polynomial
 * in the spin has no bound, and one long step could blow up.
 */
final class Lengths {
  private final Sweep.Store spins;
  private final int n;

  /** One over the length that each had, lane by lane. */
  private final float[] inverses;

  Lengths(Sweep.Store spins, int components) {
    this.spins = spins;
    this.n = components;
    this.inverses = new float[spins.values().length / components];
  }

  void forward() {
    Rows values = spins.values();
    for (int k = 0; k < inverses.length; k++) {
      inverses[k] = (float) (1 / Math.sqrt(along(values, k)));
      for (int a = 0; a < n; a++) {
        values.set(at(k, a), inverses[k] * values.get(at(k, a)));
      }
    }
  }

  /** Turns the gradient by the unit vectors into that by the points that they came from. */
  void backward() {
    Rows gradient = spins.gradient();
    for (int k = 0; k < inverses.length && spins.isDifferentiated(); k++) {
      float radial = along(gradient, k);
      for (int a = 0; a < n; a++) {
        float tangent = gradient.get(at(k, a)) - radial * spins.values().get(at(k, a));
        gradient.set(at(k, a), inverses[k] * tangent);
      }
    }
  }

  private float along(Rows vectors, int k) {
    float sum = 0;
    for (int a = 0; a < n; a++) {
      sum += vectors.get(at(k, a)) * spins.values().get(at(k, a));
    }
    return sum;
  }

  private int at(int k, int a) {
    return (k / LANES * n + a) * LANES + k % LANES;
  }
}
