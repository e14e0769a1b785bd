package org.latdiff.exchange.internal.fields;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latdiff.exchange.internal.shape.Layout;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * In four dimensions an extent of 4 looks like the axis of directions. The wrong reading scrambles
 * the links, and so leaves them the action of a disordered field.
 */
final class DirectionsByAction {
  private static final int DISORDERED = 16;
  private static final int LARGEST_FIELD = 1 << 22;

  private DirectionsByAction() {}

  /**
   * Of two readings of links in more than two dimensions, the one that alone is far from
   * disordered.
   */
  static Optional<Layout> choose(List<Layout> readings, Function<Layout, ForeignFields> fields) {
    if (readings.size() != 2
        || readings.stream().anyMatch(reading -> reading.lattice().dimension() < 3)) {
      return Optional.empty();
    }
    List<ForeignFields> both = readings.stream().map(fields).toList();
    if (!Spaces.of(both.get(0).theory()).isOnLinks()
        || both.get(0).theory().fieldSize() > LARGEST_FIELD) {
      return Optional.empty();
    }
    double[] order = both.stream().mapToDouble(DirectionsByAction::order).toArray();
    return IntStream.range(0, 2)
        .filter(k -> order[k] > 6 && Math.abs(order[1 - k]) < order[k] / 3)
        .mapToObj(readings::get)
        .findAny();
  }

  /** How far the first field's action lies below that of disordered ones, in their spreads. */
  private static double order(ForeignFields fields) {
    Theory theory = fields.theory();
    double[] hot =
        IntStream.range(0, DISORDERED)
            .mapToDouble(n -> theory.action(Spaces.of(theory).hot(Rng.of(0, "disordered", n))))
            .toArray();
    return (Sums.mean(hot) - theory.action(Sums.widened(fields.field(0)))) / Sums.spread(hot);
  }
}
