package org.latdiff.exchange.internal.sources;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Sums;

/**
 * Finds pieces that hold the same numbers, whatever their names and formats. An earlier state of a
 * growing array counts too. A few numbers of each are kept, so that few pairs are compared in full.
 */
final class Copies<T extends Piece> {
  private static final int SAMPLED = 16;

  /** Of the numbers' size. It allows for single precision, and for a row that was rebuilt. */
  private static final double TOLERANCE = 1e-5;

  /** Multiples of the golden ratio fall in step with no axis. */
  private static final double STRIDE = 0.6180339887498949;

  @SuppressWarnings("ArrayRecordComponent")
  private record Seen<T>(T piece, double[] sample) {}

  private final long[] places;

  /** By the mean of their samples. */
  private final TreeMap<Double, List<Seen<T>>> seen = new TreeMap<>();

  Copies(List<T> pieces) {
    long shared = pieces.stream().mapToLong(Piece::size).min().orElseThrow();
    this.places =
        IntStream.range(0, SAMPLED)
            .mapToLong(k -> (long) (k * STRIDE % 1 * (double) shared))
            .toArray();
  }

  /** The longest piece so far that agrees with this one as far as both go. */
  Optional<T> twinOf(T piece) {
    LongToDoubleFunction values;
    try {
      values = piece.values();
    } catch (BadInputException refusedLaterUnlessSkipped) {
      return Optional.empty();
    }
    double[] sample =
        Arrays.stream(places).mapToDouble(values).map(x -> Double.isFinite(x) ? x : 0).toArray();
    // A handful of numbers could be that close by chance.
    double tolerance =
        piece.size() < SAMPLED / 2 ? 0 : TOLERANCE * Math.sqrt(Sums.dot(sample, sample) / SAMPLED);
    double mean = Sums.mean(sample);
    Optional<Seen<T>> twin =
        !Double.isFinite(mean + tolerance)
            ? Optional.empty()
            : seen.subMap(mean - tolerance, true, mean + tolerance, true).values().stream()
                .flatMap(List::stream)
                .filter(
                    other ->
                        agree(
                            k -> sample[(int) k], k -> other.sample()[(int) k], SAMPLED, tolerance))
                .filter(
                    other ->
                        agree(
                            values,
                            other.piece().values(),
                            Math.min(piece.size(), other.piece().size()),
                            tolerance))
                .findFirst();
    if (twin.isEmpty() || twin.get().piece().size() < piece.size()) {
      twin.ifPresent(shorter -> seen.values().forEach(alike -> alike.remove(shorter)));
      seen.computeIfAbsent(mean, key -> new ArrayList<>()).add(new Seen<>(piece, sample));
    }
    return twin.map(Seen::piece);
  }

  private static boolean agree(
      LongToDoubleFunction a, LongToDoubleFunction b, long count, double tolerance) {
    return LongStream.range(0, count)
        .allMatch(k -> Math.abs(a.applyAsDouble(k) - b.applyAsDouble(k)) <= tolerance);
  }
}
