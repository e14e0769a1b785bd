package org.latdiff.network.internal.links;

import org.latdiff.lattice.Lattice;

/**
 * Where the matrices of each link lie. A link has two sides for each other axis, and each side is
 * one of the plaquettes that hold it.
 */
record Sides(Lattice lattice) {
  int count() {
    return 2 * (lattice.dimension() - 1);
  }

  int links() {
    return lattice.volume() * lattice.dimension();
  }

  int plaquettes() {
    return links() * count() / 4;
  }

  /**
   * For each edge of each plaquette, in the order of P, the number of that side among those of all
   * links.
   */
  int[][] ofEdges() {
    int[][] edges = new int[4][plaquettes()];
    int plaquette = 0;
    for (int x = 0; x < lattice.volume(); x++) {
      for (int mu = 0; mu < lattice.dimension(); mu++) {
        for (int nu = mu + 1; nu < lattice.dimension(); nu++) {
          edges[0][plaquette] = side(x, mu, nu, 0);
          edges[1][plaquette] = side(lattice.forward(x, mu), nu, mu, 1);
          edges[2][plaquette] = side(lattice.forward(x, nu), mu, nu, 1);
          edges[3][plaquette++] = side(x, nu, mu, 0);
        }
      }
    }
    return edges;
  }

  private int side(int site, int axis, int towards, int backwards) {
    return (site * lattice.dimension() + axis) * count()
        + 2 * (towards < axis ? towards : towards - 1)
        + backwards;
  }
}
