package org.latdiff.theory.internal.update;

import java.util.List;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * Hybrid Monte Carlo for a sum of terms, the dearest first. Between two kicks by one term, the next
 * takes several steps of the same scheme.
 */
public final class Hamiltonian implements Update {
  /** The name of the leapfrog with a theory's whole force. */
  public static final String PLAIN = "HMC";

  /** Omelyan's share of the outer kicks, which makes the error terms of second order least. */
  private static final double LAMBDA = 0.1931833275037836;

  /** The shares of a step that kicks and drifts take in turn. They read the same backwards. */
  private record Scheme(boolean kicksFirst, List<Double> shares) {}

  private static final Scheme LEAPFROG = new Scheme(false, List.of(0.5, 1.0, 0.5));
  private static final Scheme OMELYAN =
      new Scheme(true, List.of(LAMBDA, 0.5, 1 - 2 * LAMBDA, 0.5, LAMBDA));

  private static final int FINE_STEPS = 2;
  private static final int MOST_STEPS = 1000;
  private static final double JITTER = 0.2;

  private final String name;
  private final FieldSpace space;
  private final List<ActionTerm> terms;
  private final boolean nested;
  private final double length;
  private final double[] proposal;
  private final double[] momentum;
  private final double[] force;

  /** The leapfrog for one term and Omelyan's scheme for more, with this usual length. */
  public Hamiltonian(String name, FieldSpace space, List<ActionTerm> terms, double length) {
    this.name = name;
    this.space = space;
    this.terms = terms;
    this.nested = terms.size() > 1;
    this.length = length;
    this.proposal = new double[space.size()];
    this.momentum = new double[space.tangentSize()];
    this.force = new double[space.tangentSize()];
  }

  /** The update that every theory has. */
  public static Hamiltonian plain(Theory theory, FieldSpace space) {
    return new Hamiltonian(PLAIN, space, List.of(ActionTerm.of(theory::action, theory::force)), 1);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Pace firstPace() {
    return trajectory(0.1);
  }

  /** One of about the usual length. */
  public Pace.Trajectory trajectory(double stepSize) {
    int steps = (int) Math.max(1, Math.min(MOST_STEPS, Math.round(length / stepSize)));
    return new Pace.Trajectory(steps, stepSize, JITTER);
  }

  /** The step beyond which the usual trajectory would have fewer than two kicks. */
  public double largestStep() {
    return nested ? length : length / 2;
  }

  /** Stored chains fix the order of the draws and of the sums, which differs with nesting. */
  @Override
  public Outcome apply(double[] field, Pace pace, Rng random) {
    Pace.Trajectory trajectory = (Pace.Trajectory) pace;
    double h = nested ? jittered(trajectory, random) : 0;
    random.gaussians(momentum);
    h = nested ? h : jittered(trajectory, random);
    System.arraycopy(field, 0, proposal, 0, field.length);
    double gain = kineticEnergy();
    for (ActionTerm term : terms) {
      gain += term.refresh(proposal, random);
    }
    integrate(nested ? OMELYAN : LEAPFROG, 0, pace.steps(), h);
    gain -= nested ? kineticEnergy() : 0;
    for (ActionTerm term : terms) {
      gain -= term.value(proposal) + (nested ? 0 : kineticEnergy());
    }
    if (random.accepts(gain)) {
      System.arraycopy(proposal, 0, field, 0, field.length);
    }
    return new Outcome(Double.isNaN(gain) ? 0 : Math.min(1, StrictMath.exp(gain)));
  }

  private static double jittered(Pace.Trajectory pace, Rng random) {
    return pace.stepSize() * random.uniform(1 - pace.jitter(), 1 + pace.jitter());
  }

  private double kineticEnergy() {
    return Sums.dot(momentum, momentum) / 2;
  }

  /** The last part of one step and the first of the next are one. */
  private void integrate(Scheme scheme, int level, int steps, double h) {
    int last = scheme.shares().size() - 1;
    for (int step = 1; step <= steps; step++) {
      for (int part = step == 1 ? 0 : 1; part <= last; part++) {
        double time = (part == last && step < steps ? 2 : 1) * scheme.shares().get(part) * h;
        if (scheme.kicksFirst() == (part % 2 == 0)) {
          terms.get(level).force(proposal, force);
          Sums.addScaled(time, force, momentum);
        } else if (level + 1 < terms.size()) {
          integrate(scheme, level + 1, FINE_STEPS, time / FINE_STEPS);
        } else {
          space.drift(time, momentum, proposal);
        }
      }
    }
  }
}
