package org.latdiff.exchange.internal.sources;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Sorts pieces into series: by the ensemble in their headers, by the words in their names, and by
 * any number in their names besides the one that counts the configurations.
 */
final class Series<T extends Piece> {
  private static final Pattern STREAM_WORD =
      Pattern.compile(
          "(?is)(.*[^a-z])?(s|str|stream|chain|r|rep|replica|replicum|run|seed|rank|walker)[-_.=]?");

  /** A counter has at least this many times as many values as a number that is surely a label. */
  private static final int CLEARLY_MORE = 4;

  /**
   * One of the numbers in the names of a series.
   *
   * @param inHeaders whether it is the sequence number of each
   * @param height how many directories or groups lie between it and the end of the name
   */
  private record Slot(
      int place,
      long values,
      boolean inHeaders,
      boolean asManyAsChains,
      boolean afterStreamWord,
      long height) {}

  /** The number that most likely counts the configurations comes last. */
  private static final Comparator<Slot> EVIDENCE =
      Comparator.comparing(Slot::inHeaders)
          .thenComparing(slot -> !slot.asManyAsChains())
          .thenComparing(slot -> !slot.afterStreamWord())
          .thenComparing(slot -> -slot.height());

  private final Optional<Integer> chains;
  private final Map<String, double[]> numbers = new HashMap<>();
  private final List<List<T>> all;
  private boolean guessed;

  /** Of pieces in natural order, of which the user may have said how many chains they make. */
  Series(List<T> pieces, Optional<Integer> chains) {
    this.chains = chains;
    this.all =
        split(pieces, piece -> piece.stamp().ensemble()).stream()
            .flatMap(part -> split(part, piece -> piece.stamp().label()).stream())
            .flatMap(part -> split(part, piece -> Names.series(piece.name())).stream())
            .flatMap(part -> byNumbers(part).stream())
            .map(Series::inOrder)
            .toList();
  }

  List<List<T>> all() {
    return all;
  }

  /** Whether the numbers of streams and of configurations could be the other way round. */
  boolean isGuessed() {
    return guessed;
  }

  /** A key that differs from file to file, such as a hash or a date, labels no streams. */
  private static <T> List<List<T>> split(List<T> pieces, Function<T, ?> key) {
    List<List<T>> parts = Names.grouped(pieces, key);
    return 2 * parts.size() <= pieces.size() ? parts : List.of(pieces);
  }

  /** By the sequence numbers of the headers, if each has its own. */
  static <T extends Piece> List<T> inOrder(List<T> pieces) {
    return sequences(pieces) < pieces.size()
        ? pieces
        : pieces.stream()
            .sorted(Comparator.comparing(piece -> piece.stamp().sequence().orElseThrow()))
            .toList();
  }

  /** How many different sequence numbers the headers state. */
  static long sequences(List<? extends Piece> pieces) {
    return pieces.stream().flatMap(piece -> piece.stamp().sequence().stream()).distinct().count();
  }

  private double number(Piece piece, int place) {
    return numbers
        .computeIfAbsent(
            piece.name(),
            name ->
                Names.numbers(name).stream()
                    .mapToDouble(match -> Double.parseDouble(match.group()))
                    .toArray())[place];
  }

  private List<List<T>> byNumbers(List<T> pieces) {
    List<Slot> slots =
        Names.grouped(pieces, piece -> Names.series(piece.name())).size() > 1
            ? List.of()
            : IntStream.range(0, Names.numbers(pieces.get(0).name()).size())
                .mapToObj(place -> slot(pieces, place))
                .filter(slot -> slot.values() > 1)
                .sorted(EVIDENCE.thenComparing(Slot::values))
                .toList();
    List<List<T>> streams = List.of(pieces);
    for (Slot label : slots.subList(0, Math.max(0, slots.size() - 1))) {
      Slot counter = slots.get(slots.size() - 1);
      List<List<T>> finer = new ArrayList<>();
      for (List<T> stream : streams) {
        List<List<T>> parts = split(stream, piece -> number(piece, label.place()));
        finer.addAll(overlap(parts, counter) ? parts : List.of(stream));
      }
      guessed |=
          finer.size() > streams.size()
              && EVIDENCE.compare(label, counter) == 0
              && (CLEARLY_MORE * label.values() > counter.values() || streams.size() > 1);
      streams = finer;
    }
    return streams;
  }

  private Slot slot(List<T> pieces, int place) {
    String name = pieces.get(0).name();
    MatchResult match = Names.numbers(name).get(place);
    long values = pieces.stream().mapToDouble(piece -> number(piece, place)).distinct().count();
    boolean inHeaders =
        pieces.stream()
            .allMatch(
                piece -> piece.stamp().sequence().equals(Optional.of((long) number(piece, place))));
    boolean asManyAsChains = chains.filter(count -> count == values).isPresent();
    boolean afterStreamWord = STREAM_WORD.matcher(name.substring(0, match.start())).matches();
    long height = name.chars().skip(match.end()).filter(letter -> letter == '/').count();
    return new Slot(place, values, inHeaders, asManyAsChains, afterStreamWord, height);
  }

  /** Parts whose counts carry on from one another are the jobs of one chain. */
  private boolean overlap(List<List<T>> parts, Slot counter) {
    List<DoubleSummaryStatistics> ranges =
        parts.stream()
            .map(
                part ->
                    part.stream()
                        .mapToDouble(piece -> number(piece, counter.place()))
                        .summaryStatistics())
            .sorted(Comparator.comparing(DoubleSummaryStatistics::getMin))
            .toList();
    return IntStream.range(1, ranges.size())
        .anyMatch(i -> ranges.get(i).getMin() <= ranges.get(i - 1).getMax());
  }
}
