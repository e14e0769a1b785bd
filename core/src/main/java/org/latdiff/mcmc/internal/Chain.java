package org.latdiff.mcmc.internal;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Move;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Update;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** One Markov chain: its field, its random stream and its scratch space. */
final class Chain {
  private static final double TARGET_ACCEPTANCE = 0.8;

  /** Beyond this a trajectory of unit length would be a single step. */
  private static final double LARGEST_STEP = 0.5;

  private final Theory theory;
  private final FieldSpace space;
  private final @Nullable Update own;
  private final @Nullable Leapfrog fixedSteps;
  private final List<Move> moves;
  private Rng random;
  private final double[] field;
  private final double[] proposal;
  private final double[] momentum;
  private final double[] force;

  /** Even-numbered chains start hot and odd ones cold, so a slow start shows as disagreement. */
  Chain(Theory theory, Algorithm algorithm, int number, Rng random) {
    this.theory = theory;
    this.space = Spaces.of(theory);
    this.own = algorithm.own(theory).orElse(null);
    this.fixedSteps = algorithm.fixedSteps(theory).orElse(null);
    this.moves = algorithm.moves(theory);
    this.random = random;
    this.field = number % 2 == 0 ? space.hot(random) : space.cold();
    this.proposal = new double[field.length];
    this.momentum = new double[space.tangentSize()];
    this.force = new double[momentum.length];
  }

  /** The current field, which the next update overwrites. */
  double[] field() {
    return field;
  }

  /** Goes on from a stored field. Single precision moves it far less than any error can resolve. */
  void restart(float[] stored, Rng stream) {
    random = stream;
    Arrays.setAll(field, i -> stored[i]);
  }

  /** One trajectory and then the moves. Returns the probability that the trajectory had to pass. */
  double update(Leapfrog leapfrog) {
    double acceptance =
        own == null
            ? trajectory(leapfrog)
            : own.apply(field, leapfrog.steps(), leapfrog.jittered(random), random);
    moves.forEach(move -> move.apply(field, random));
    space.normalise(field);
    return acceptance;
  }

  private double trajectory(Leapfrog leapfrog) {
    random.gaussians(momentum);
    System.arraycopy(field, 0, proposal, 0, field.length);
    double before = energy();
    leapfrog.integrate(theory, space, proposal, momentum, force, random);
    double gain = before - energy();
    if (random.accepts(gain)) {
      System.arraycopy(proposal, 0, field, 0, field.length);
    }
    return Double.isNaN(gain) ? 0 : Math.min(1, StrictMath.exp(gain));
  }

  private double energy() {
    return theory.action(proposal) + Sums.dot(momentum, momentum) / 2;
  }

  /**
   * Updates while steering the step size to the target acceptance, and returns its geometric mean
   * over the second half. Steering breaks detailed balance, so none of these fields may be kept.
   */
  double warmUp(double firstStepSize, int trajectories) {
    double length = own == null ? 1 : own.usualLength();
    // An integrator with two kicks in a step may cover a trajectory in one.
    double largest = own == null ? LARGEST_STEP : length;
    double stepSize = Math.min(firstStepSize, largest);
    double sumOfLogs = 0;
    int firstHalf = trajectories / 2;
    for (int n = 0; n < trajectories; n++) {
      double surplus =
          update(fixedSteps != null ? fixedSteps : Leapfrog.warmUp(stepSize, length))
              - TARGET_ACCEPTANCE;
      stepSize =
          Math.min(largest, stepSize * StrictMath.exp(surplus * (n < firstHalf ? 0.5 : 0.1)));
      sumOfLogs += n < firstHalf ? 0 : StrictMath.log(stepSize);
    }
    return trajectories == 0 ? stepSize : StrictMath.exp(sumOfLogs / (trajectories - firstHalf));
  }
}
