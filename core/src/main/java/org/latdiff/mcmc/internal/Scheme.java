package org.latdiff.mcmc.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Move;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Rng;

/** An update and the moves that follow it, by their names. */
public record Scheme(String update, List<String> moves) {
  // Nanoseconds for each value of a field, as once measured. The choice of a scheme must be
  // repeatable, so it never reads the clock.
  private static final double VECTOR_SWEEP = 10;
  private static final double TRAJECTORY = 12;
  private static final double LEAPFROG_STEP = 3;
  private static final double MOVE = 25;

  /** The one for a single chain at a time, which every theory has. */
  public static Scheme usual(Theory theory, Settings settings) {
    Algorithm algorithm = Algorithm.of(theory, settings);
    return new Scheme(algorithm.update().name(), names(algorithm.moves()));
  }

  /** Local updates with the theory's moves and without, if it has any and HMC is not asked for. */
  public static List<Scheme> inLanes(Theory theory, Settings settings) {
    if (Algorithm.asksForHmc(settings) || lanesOf(theory).isEmpty()) {
      return List.of();
    }
    List<String> all = names(Algorithm.movesOf(theory));
    List<String> free = all.stream().filter(Algorithm::crosses).toList();
    return List.of(all, free).stream()
        .distinct()
        .map(moves -> new Scheme(LaneUpdate.NAME, moves))
        .toList();
  }

  static Optional<LaneUpdate> lanesOf(Theory theory) {
    return Description.of(theory).plugin().lanes(theory);
  }

  /** Whether its local updates are its usual update, in lanes. */
  static boolean hasTwin(Theory theory) {
    return lanesOf(theory).filter(LaneUpdate::isTwin).isPresent();
  }

  private static List<String> names(List<Move> moves) {
    return moves.stream().map(Move::name).toList();
  }

  boolean isInLanes() {
    return update.equals(LaneUpdate.NAME);
  }

  /** The most chains that advance together. */
  public int width() {
    return isInLanes() ? LaneUpdate.LANES : 1;
  }

  /** At most {@link #width} chains, each with the stream for its number. */
  public Chains start(Theory theory, int[] numbers, IntFunction<Rng> random) {
    return isInLanes()
        ? new LaneChains(theory, moves, numbers, random)
        : new Chain(
            theory, Algorithm.of(theory, update, moves), numbers[0], random.apply(numbers[0]));
  }

  /** Chains 0 … count − 1, in groups of at most so many. */
  List<Chains> start(Theory theory, int count, int most, IntFunction<Rng> random) {
    int size = Math.min(width(), most);
    return IntStream.iterate(0, first -> first < count, first -> first + size)
        .mapToObj(first -> IntStream.range(first, Math.min(count, first + size)).toArray())
        .map(numbers -> start(theory, numbers, random))
        .toList();
  }

  /** The nanoseconds that one update of one among so many chains takes for each value. */
  double cost(Pace pace, int chains) {
    double moving = MOVE * moves.stream().filter(name -> !Algorithm.crosses(name)).count();
    return isInLanes()
        ? moving + VECTOR_SWEEP * pace.steps() / Math.min(chains, width())
        : moving + TRAJECTORY + LEAPFROG_STEP * pace.steps();
  }
}
