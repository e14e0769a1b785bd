package org.latdiff.theory.internal.gauge;

import org.latdiff.RandomStream;
import org.latdiff.theory.Move;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Sums;

/** Proposes to add whole units of topological charge, spread evenly over the plaquettes. */
public final class InstantonShift implements Move {
  private static final int PROPOSALS = 2;

  private final Theory theory;
  private final double[] instanton;
  private final double[] proposal;
  private final int largestShift;

  /** For link angles in two dimensions, whose plaquettes have about this stiffness. */
  public InstantonShift(Theory theory, double beta) {
    this.theory = theory;
    this.instanton = FluxShift.unitFlux(theory.lattice(), 0, 1);
    this.proposal = new double[instanton.length];
    this.largestShift = FluxShift.largestShift(theory.lattice(), beta, 0, 1);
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
