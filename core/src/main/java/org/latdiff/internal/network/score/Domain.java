package org.latdiff.internal.network.score;

import org.latdiff.internal.network.features.Bonds;
import org.latdiff.internal.network.features.Features;
import org.latdiff.internal.network.features.Harmonics;
import org.latdiff.internal.network.features.JoinedFeatures;
import org.latdiff.internal.network.features.NoiseScale;
import org.latdiff.internal.network.features.Sawtooth;
import org.latdiff.lattice.Lattice;

/** The coordinates in which a network's input and output are written. */
public enum Domain {
  /** A real number at each site. */
  REAL_SITES,
  /** An angle at each site. */
  ANGLES,
  /** An angle at each site, of which the action sees only differences. */
  RELATIVE_ANGLES,
  /** Link angles in two dimensions. */
  LINKS,
  /** Plaquette angles in two dimensions, whose sum cannot change. */
  PLAQUETTES;

  /** How many of the angles add up to one that the action sees, which so wraps that much faster. */
  public int anglesInATerm() {
    return switch (this) {
      case LINKS -> 4;
      case RELATIVE_ANGLES -> 2;
      default -> 1;
    };
  }

  /** What a network sees of a field of angles. */
  Features.Local angleFeatures(Lattice lattice, int harmonics, NoiseScale scale) {
    int volume = lattice.volume();
    return switch (this) {
      case REAL_SITES -> throw new IllegalStateException("a real field has no angles");
      case ANGLES ->
          new JoinedFeatures(
              volume, new Bonds(lattice, harmonics), Harmonics.ofSites(lattice, harmonics));
      case RELATIVE_ANGLES -> new Bonds(lattice, harmonics);
      case LINKS -> Harmonics.ofCurl(lattice, harmonics);
      case PLAQUETTES ->
          new JoinedFeatures(
              volume, Harmonics.ofFixedSum(lattice, harmonics), new Sawtooth(volume, scale));
    };
  }
}
