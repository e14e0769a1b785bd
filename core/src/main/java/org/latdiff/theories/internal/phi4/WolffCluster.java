package org.latdiff.theories.internal.phi4;

import org.latdiff.RandomStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Move;

/** Flips clusters of the Ising model that the signs of φ form at fixed |φ|. */
public final class WolffCluster implements Move {
  /** Fixed, since a count that depended on the clusters' sizes would bias the chain. */
  private static final int CLUSTERS = 2;

  private final Lattice lattice;
  private final double kappa;
  private final int[] members;
  private final boolean[] joined;

  /** For one chain at the hopping parameter κ. */
  public WolffCluster(Lattice lattice, double kappa) {
    this.lattice = lattice;
    this.kappa = kappa;
    this.members = new int[lattice.volume()];
    this.joined = new boolean[lattice.volume()];
  }

  @Override
  public String name() {
    return "wolff-cluster";
  }

  @Override
  public void apply(double[] phi, RandomStream random) {
    for (int cluster = 0; cluster < CLUSTERS; cluster++) {
      int size = grow(phi, random);
      for (int i = 0; i < size; i++) {
        phi[members[i]] = -phi[members[i]];
        joined[members[i]] = false;
      }
    }
  }

  /** A bond holds with probability 1 − exp(−2κφφ′), where that is positive. */
  private int grow(double[] phi, RandomStream random) {
    members[0] = random.below(phi.length);
    joined[members[0]] = true;
    int size = 1;
    for (int i = 0; i < size; i++) {
      int x = members[i];
      for (int way = 0; way < 2 * lattice.dimension(); way++) {
        int y = way % 2 == 0 ? lattice.forward(x, way / 2) : lattice.backward(x, way / 2);
        double bond = 2 * kappa * phi[x] * phi[y];
        if (!joined[y] && bond > 0 && !random.accepts(-bond)) {
          joined[y] = true;
          members[size++] = y;
        }
      }
    }
    return size;
  }
}
