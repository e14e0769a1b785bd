package org.latdiff.theory.internal.gauge;

import org.latdiff.RandomStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Move;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Sums;

/** Proposes to add whole units of topological charge, spread evenly over the plaquettes. */
public final class InstantonShift implements Move {
  private static final int PROPOSALS = 2;

  private final Theory theory;
  private final double[] instanton;
  private final double[] proposal;

  /** About twice the width of the distribution of Q, whose variance is near V / 4π²β. */
  private final int largestShift;

  /** For link angles in two dimensions, whose plaquettes have about this stiffness. */
  public InstantonShift(Theory theory, double beta) {
    this.theory = theory;
    this.instanton = unitCharge(theory.lattice());
    this.proposal = new double[instanton.length];
    double width = Math.sqrt(theory.lattice().volume() / (1 + beta)) / (2 * Math.PI);
    this.largestShift = (int) Math.max(1, Math.round(2 * width));
  }

  /** Links whose every plaquette is 2π / V, modulo 2π. */
  public static double[] unitCharge(Lattice lattice) {
    int volume = lattice.volume();
    double[] links = new double[2 * volume];
    for (int x = 0; x < volume; x++) {
      int row = lattice.coordinate(x, 0);
      links[volume + x] = 2 * Math.PI * row / volume;
      if (row == lattice.extent(0) - 1) {
        links[x] = -2 * Math.PI * lattice.coordinate(x, 1) / lattice.extent(1);
      }
    }
    return links;
  }

  @Override
  public String name() {
    return "instanton-shift";
  }

  @Override
  public void apply(double[] links, RandomStream random) {
    double action = theory.action(links);
    for (int i = 0; i < PROPOSALS; i++) {
      System.arraycopy(links, 0, proposal, 0, links.length);
      Sums.addScaled(random.sign() * (1 + random.below(largestShift)), instanton, proposal);
      double proposed = theory.action(proposal);
      if (random.accepts(action - proposed)) {
        System.arraycopy(proposal, 0, links, 0, links.length);
        action = proposed;
      }
    }
  }
}
