package org.latdiff.mcmc.internal;

import java.util.Arrays;
import java.util.List;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Move;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.symmetry.Crossings;
import org.latdiff.theory.internal.update.Hamiltonian;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.theory.internal.update.Update;
import org.latdiff.util.internal.Rng;

/** One Markov chain: its field, its random stream and its algorithm. */
final class Chain implements Chains {
  /** The updates that take a chain away from its start. */
  static final int WARM_UP = 100;

  private static final double TARGET_ACCEPTANCE = 0.8;

  final Algorithm algorithm;
  private final FieldSpace space;
  private Rng random;
  private final double[] field;

  Chain(Theory theory, Algorithm algorithm, int number, Rng random) {
    this.algorithm = algorithm;
    this.space = Spaces.of(theory);
    this.random = random;
    this.field = start(theory, number, random);
  }

  /** Even-numbered chains start hot and odd ones cold, so a slow start shows as disagreement. */
  static double[] start(Theory theory, int number, Rng random) {
    return number % 2 == 0
        ? Spaces.of(theory).hot(random)
        : Crossings.coldStart(theory, number / 2);
  }

  @Override
  public int count() {
    return 1;
  }

  @Override
  public double[] field(int chain) {
    return field;
  }

  /** Single precision moves the field far less than any error can resolve. */
  @Override
  public void restart(int chain, float[] stored, Rng stream) {
    random = stream;
    Arrays.setAll(field, i -> stored[i]);
  }

  /** One update and then some moves. */
  private Update.Outcome update(Pace pace, List<Move> moves) {
    Update.Outcome outcome = algorithm.update().apply(field, pace, random);
    moves.forEach(move -> move.apply(field, random));
    space.normalise(field);
    return outcome;
  }

  @Override
  public double advance(Pace pace, int updates) {
    double accepted = 0;
    for (int n = 0; n < updates; n++) {
      accepted += update(pace, algorithm.moves()).acceptance();
    }
    return accepted;
  }

  /**
   * A step size is steered to the target acceptance, which breaks detailed balance, and ends as its
   * geometric mean over the second half.
   */
  @Override
  public Pace warmUp(Pace first, int updates) {
    if (!(algorithm.update() instanceof Hamiltonian hmc) || updates == 0) {
      advance(first, updates);
      return first;
    }
    double stepSize = Math.min(((Pace.Trajectory) first).stepSize(), hmc.largestStep());
    double sumOfLogs = 0;
    int firstHalf = updates / 2;
    int settling = Crossings.settling(algorithm.moves(), updates);
    for (int n = 0; n < updates; n++) {
      List<Move> moves = n < settling ? List.of() : algorithm.moves();
      double surplus = update(hmc.trajectory(stepSize), moves).acceptance() - TARGET_ACCEPTANCE;
      stepSize *= StrictMath.exp(surplus * (n < firstHalf ? 0.5 : 0.1));
      stepSize = Math.min(hmc.largestStep(), stepSize);
      sumOfLogs += n < firstHalf ? 0 : StrictMath.log(stepSize);
    }
    return hmc.trajectory(StrictMath.exp(sumOfLogs / (updates - firstHalf)));
  }

  @Override
  public Pace firstPace() {
    return algorithm.update().firstPace();
  }
}
