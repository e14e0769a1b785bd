package org.latdiff.network.internal.spins;

import org.latdiff.util.internal.Require;

/**
 * What the cavity network sees at each site, and the symmetries that it builds in besides
 * translations.
 *
 * @param unit whether they lie on the sphere
 * @param reflection whether the two ways along an axis are alike
 * @param exchange whether all axes are alike
 */
public record SpinKind(
    int components, boolean unit, Turns turns, boolean reflection, boolean exchange) {
  /** Refuses rotations of anything but a plane. */
  public SpinKind {
    if (turns == Turns.ROTATIONS) {
      Require.inRange("the components of a spin without mirror images", components, 2, 2);
    }
  }

  /** The group that may turn all spins alike. Each holds those after it. */
  public enum Turns {
    /** All of O(N). */
    ORTHOGONAL,
    /** SO(2), without the mirror image of a spin. */
    ROTATIONS,
    /** None. */
    NONE
  }

  /**
   * The signal z that is left of a spin at the progress u = 1 − t. Long waves order close to the
   * prior and short ones close to the theory, so z lingers at both ends.
   */
  public static double signal(double u) {
    return u * (0.3 + 0.7 * u * (3 - 2 * u));
  }

  /** dz/du. */
  public static double signalRate(double u) {
    return 0.3 + 4.2 * u * (1 - u);
  }
}
