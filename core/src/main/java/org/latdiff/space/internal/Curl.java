package org.latdiff.space.internal;

import java.util.Arrays;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Sums;

/** The linear map from link angles to plaquette angles, by default in the first plane. */
public final class Curl {
  private Curl() {}

  /** The plaquette angles, not wrapped. */
  public static double[] of(Lattice lattice, double[] links) {
    return of(lattice, links, 0, 1);
  }

  /** p(x) = θ_μ(x) + θ_ν(x + μ̂) − θ_μ(x + ν̂) − θ_ν(x). */
  public static double[] of(Lattice lattice, double[] links, int mu, int nu) {
    int volume = lattice.volume();
    double[] plaquettes = new double[volume];
    double[] term = Arrays.copyOfRange(links, nu * volume, (nu + 1) * volume);
    Shifts.ahead(lattice, mu, links, nu * volume, plaquettes);
    for (int x = 0; x < volume; x++) {
      plaquettes[x] += links[mu * volume + x] - term[x];
    }
    Shifts.ahead(lattice, nu, links, mu * volume, term);
    Sums.addScaled(-1, term, plaquettes);
    return plaquettes;
  }

  /** Writes the plaquette angles. */
  public static void apply(Lattice lattice, double[] links, double[] plaquettes) {
    System.arraycopy(of(lattice, links), 0, plaquettes, 0, lattice.volume());
  }

  /** Its transpose in two dimensions: a link takes the difference of the plaquettes beside it. */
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
