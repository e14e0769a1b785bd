package org.latdiff.mcmc.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Move;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.symmetry.Crossings;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Rng;

/** Chains in the lanes of a theory's local updates. A field leaves its lane for each move. */
public final class LaneChains implements Chains {
  /** The updates between moves that only cross sectors, each of which costs as much as several. */
  private static final int BETWEEN_CROSSINGS = 4;

  private final LaneUpdate update;
  private final List<Move> allMoves;
  private final List<Move> moves;
  private final Rng[] streams;
  private final double[] field;

  /** The chains with these numbers, which make the moves with these names. */
  LaneChains(Theory theory, List<String> names, int[] numbers, IntFunction<Rng> random) {
    FieldSpace space = Spaces.of(theory);
    this.update = Description.of(theory).plugin().lanes(theory).orElseThrow();
    this.allMoves = Algorithm.movesOf(theory);
    this.moves = allMoves.stream().filter(move -> names.contains(move.name())).toList();
    this.streams = Arrays.stream(numbers).mapToObj(random).toArray(Rng[]::new);
    this.field = new double[space.size()];
    for (int lane = 0; lane < numbers.length; lane++) {
      update.set(lane, Chain.start(theory, numbers[lane], streams[lane]));
      update.seed(lane, streams[lane]);
    }
  }

  @Override
  public int count() {
    return streams.length;
  }

  @Override
  public double[] field(int chain) {
    update.get(chain, field);
    return field;
  }

  @Override
  public void restart(int chain, float[] stored, Rng stream) {
    Arrays.setAll(field, i -> stored[i]);
    update.set(chain, field);
    update.seed(chain, stream);
    streams[chain] = stream;
  }

  /** The update that holds their fields, for a scheme from {@link Tuner#inLanes}. */
  public LaneUpdate.Measuring update() {
    return (LaneUpdate.Measuring) update;
  }

  /** No update is rejected as a whole. */
  @Override
  public double advance(Pace pace, int updates) {
    advance(pace, updates, moves);
    return updates;
  }

  private void advance(Pace pace, int updates, List<Move> made) {
    // One random sign at the end is as good as one after each update.
    boolean onlyFlips = made.stream().allMatch(move -> move.name().equals(Algorithm.SIGN_FLIP));
    boolean onlyCrosses = made.stream().map(Move::name).allMatch(Algorithm::crosses);
    int between = onlyFlips ? updates : onlyCrosses ? BETWEEN_CROSSINGS : 1;
    for (int n = 1; n <= updates; n++) {
      update.sweep(count(), pace.steps());
      if (n == updates || n % between == 0) {
        move(made);
      }
    }
  }

  private void move(List<Move> made) {
    for (int lane = 0; lane < count(); lane++) {
      update.get(lane, field);
      for (Move move : made) {
        move.apply(field, streams[lane]);
      }
      update.set(lane, field);
    }
  }

  /**
   * Begins with all the theory's moves. In an ordered phase a hot start can freeze into domains,
   * whose walls local updates would never remove, and a pilot's few chains might all escape that.
   */
  @Override
  public Pace warmUp(Pace first, int updates) {
    int withAll = Math.min(updates, Chain.WARM_UP);
    int settling = Crossings.settling(allMoves, withAll);
    advance(first, settling, List.of());
    advance(first, withAll - settling, allMoves);
    advance(first, updates - withAll);
    return first;
  }

  @Override
  public Pace firstPace() {
    return update.firstPace();
  }
}
