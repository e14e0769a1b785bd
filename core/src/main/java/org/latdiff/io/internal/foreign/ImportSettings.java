package org.latdiff.io.internal.foreign;

import org.jspecify.annotations.Nullable;
import org.latdiff.internal.util.Require;

/**
 * What the user said about foreign files. Whatever is null is worked out.
 *
 * @param directionAxis where the directions of links lie among a configuration's axes
 * @param swapDirections whether direction 0 of the links runs along the last axis of the lattice
 * @param skip configurations to drop from the start of each chain
 * @param chains independent chains of equal length, end to end
 */
public record ImportSettings(
    @Nullable String dataset,
    @Nullable End directionAxis,
    boolean swapDirections,
    Units units,
    int skip,
    int chains) {
  /** An end of a shape. */
  public enum End {
    FIRST,
    LAST
  }

  /** Of angles. */
  public enum Units {
    RADIANS(1),
    PI(Math.PI),
    TURNS(2 * Math.PI),
    DEGREES(Math.PI / 180);

    private final double radians;

    Units(double radians) {
      this.radians = radians;
    }

    double inRadians() {
      return radians;
    }
  }

  /** Refuses values out of range. */
  public ImportSettings {
    Require.inRange("skip", skip, 0, Integer.MAX_VALUE);
    Require.inRange("chains", chains, 1, 1_000_000);
  }
}
