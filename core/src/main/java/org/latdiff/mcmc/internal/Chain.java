package org.latdiff.mcmc.internal;

import java.util.Arrays;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.update.Hamiltonian;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.theory.internal.update.Update;
import org.latdiff.util.internal.Rng;

/** One Markov chain: its field, its random stream and its algorithm. */
final class Chain {
  private static final double TARGET_ACCEPTANCE = 0.8;

  final Algorithm algorithm;
  private final FieldSpace space;
  private Rng random;
  private final double[] field;

  /** Even-numbered chains start hot and odd ones cold, so a slow start shows as disagreement. */
  Chain(Theory theory, Algorithm algorithm, int number, Rng random) {
    this.algorithm = algorithm;
    this.space = Spaces.of(theory);
    this.random = random;
    this.field = number % 2 == 0 ? space.hot(random) : space.cold();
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

  /** One update and then the moves. */
  Update.Outcome update(Pace pace) {
    Update.Outcome outcome = algorithm.update().apply(field, pace, random);
    algorithm.moves().forEach(move -> move.apply(field, random));
    space.normalise(field);
    return outcome;
  }

  /** So many of them. */
  void advance(Pace pace, int updates) {
    for (int n = 0; n < updates; n++) {
      update(pace);
    }
  }

  /**
   * Gets away from the start, and returns the pace to go on with. A step size is steered to the
   * target acceptance, and ends as its geometric mean over the second half. Steering breaks
   * detailed balance, so none of these fields may be kept.
   */
  Pace warmUp(Pace first, int updates) {
    if (!(algorithm.update() instanceof Hamiltonian hmc) || updates == 0) {
      advance(first, updates);
      return first;
    }
    double stepSize = Math.min(((Pace.Trajectory) first).stepSize(), hmc.largestStep());
    double sumOfLogs = 0;
    int firstHalf = updates / 2;
    for (int n = 0; n < updates; n++) {
      double surplus = update(hmc.trajectory(stepSize)).acceptance() - TARGET_ACCEPTANCE;
      stepSize *= StrictMath.exp(surplus * (n < firstHalf ? 0.5 : 0.1));
      stepSize = Math.min(hmc.largestStep(), stepSize);
      sumOfLogs += n < firstHalf ? 0 : StrictMath.log(stepSize);
    }
    return hmc.trajectory(StrictMath.exp(sumOfLogs / (updates - firstHalf)));
  }

  /** The same from an untuned pace. */
  Pace warmUp(int updates) {
    return warmUp(algorithm.update().firstPace(), updates);
  }
}
