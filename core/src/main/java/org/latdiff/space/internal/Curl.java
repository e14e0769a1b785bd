package org.latdiff.space.internal;

import java.util.Arrays;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Sums;

/** The linear map from link angles to plaquette angles in two dimensions. */
public final class Curl {
  private Curl() {}

  /** The plaquette angles, not wrapped. */
  public static double[] of(Lattice lattice, double[] links) {
    double[] plaquettes = new double[lattice.volume()];
    apply(lattice, links, plaquettes);
    return plaquettes;
  }

  /** p(x) = θ0(x) + θ1(x + 0̂) − θ0(x + 1̂) − θ1(x). */
  public static void apply(Lattice lattice, double[] links, double[] plaquettes) {
    int volume = lattice.volume();
    double[] term = Arrays.copyOfRange(links, volume, 2 * volume);
    Shifts.ahead(lattice, 0, links, volume, plaquettes);
    for (int x = 0; x < volume; x++) {
      plaquettes[x] += links[x] - term[x];
    }
    Shifts.ahead(lattice, 1, links, 0, term);
    Sums.addScaled(-1, term, plaquettes);
  }

  /** The transposed map: each link takes the difference of the two plaquettes beside it. */
  public static void transposed(Lattice lattice, double[] plaquettes, double[] links) {
    int volume = lattice.volume();
    double[] term = new double[volume];
    Shifts.behind(lattice, 1, plaquettes, term);
    for (int x = 0; x < volume; x++) {
      links[x] = plaquettes[x] - term[x];
    }
    Shifts.behind(lattice, 0, plaquettes, term);
    Sums.addScaled(-1, plaquettes, term);
    System.arraycopy(term, 0, links, volume, volume);
  }
}
