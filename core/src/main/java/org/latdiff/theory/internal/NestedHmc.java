package org.latdiff.theory.internal;

import java.util.List;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * HMC with Omelyan's minimum-norm integrator on two time scales. Between two kicks by the dear
 * term, the cheap one takes several steps of the same kind.
 */
public final class NestedHmc implements Update {
  /** The share of the outer kicks, which makes the error terms of second order least. */
  private static final double LAMBDA = 0.1931833275037836;

  private final String name;
  private final FieldSpace space;
  private final List<ActionTerm> terms;
  private final int fineSteps;
  private final double usualLength;
  private final double[] proposal;
  private final double[] momentum;
  private final double[] force;

  /** With this many steps of the cheap term in each half of a step of the dear one. */
  public NestedHmc(
      String name,
      FieldSpace space,
      ActionTerm dear,
      ActionTerm cheap,
      int fineSteps,
      double usualLength) {
    this.usualLength = usualLength;
    this.name = name;
    this.space = space;
    this.terms = List.of(dear, cheap);
    this.fineSteps = fineSteps;
    this.proposal = new double[space.size()];
    this.momentum = new double[space.tangentSize()];
    this.force = new double[space.tangentSize()];
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public double usualLength() {
    return usualLength;
  }

  @Override
  public double apply(double[] field, int steps, double stepSize, Rng random) {
    random.gaussians(momentum);
    System.arraycopy(field, 0, proposal, 0, field.length);
    double gain = Sums.dot(momentum, momentum) / 2;
    for (ActionTerm term : terms) {
      gain += term.refresh(proposal, random);
    }
    integrate(0, steps, stepSize);
    gain -= Sums.dot(momentum, momentum) / 2;
    for (ActionTerm term : terms) {
      gain -= term.value(proposal);
    }
    if (random.accepts(gain)) {
      System.arraycopy(proposal, 0, field, 0, field.length);
    }
    return Double.isNaN(gain) ? 0 : Math.min(1, StrictMath.exp(gain));
  }

  /** The last kick of one step and the first of the next are one. */
  private void integrate(int level, int steps, double h) {
    if (level == terms.size()) {
      space.step(steps * h, momentum, proposal);
      return;
    }
    kick(level, LAMBDA * h);
    for (int step = 1; step <= steps; step++) {
      integrate(level + 1, fineSteps, h / (2 * fineSteps));
      kick(level, (1 - 2 * LAMBDA) * h);
      integrate(level + 1, fineSteps, h / (2 * fineSteps));
      kick(level, (step < steps ? 2 : 1) * LAMBDA * h);
    }
  }

  private void kick(int level, double h) {
    terms.get(level).force(proposal, force);
    Sums.addScaled(h, force, momentum);
  }
}
