package org.latdiff.theory.internal;

import org.latdiff.lattice.Lattice;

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
    for (int x = 0; x < volume; x++) {
      plaquettes[x] =
          links[x]
              + links[volume + lattice.forward(x, 0)]
              - links[lattice.forward(x, 1)]
              - links[volume + x];
    }
  }

  /** The transposed map: each link takes the difference of the two plaquettes beside it. */
  public static void transposed(Lattice lattice, double[] plaquettes, double[] links) {
    int volume = lattice.volume();
    for (int x = 0; x < volume; x++) {
      links[x] = plaquettes[x] - plaquettes[lattice.backward(x, 1)];
      links[volume + x] = plaquettes[lattice.backward(x, 0)] - plaquettes[x];
    }
  }
}
