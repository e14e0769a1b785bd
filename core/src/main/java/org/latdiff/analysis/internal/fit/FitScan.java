package org.latdiff.analysis.internal.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.analysis.internal.fit.Ansatz.Term;
import org.latdiff.settings.FitSettings;
import org.latdiff.settings.Settings;

/** Fits over the ranges, states and shapes that the user leaves open, each with its weight. */
final class FitScan {
  /** Correlated fits are chosen if the covariance has this many samples for each point. */
  private static final double SAMPLES_PER_POINT = 4;

  /** A longer signal is thinned, which loses little, as its neighbours are strongly correlated. */
  private static final int MOST_POINTS = 64;

  private static final int MOST_STARTS = 16;
  private static final int MOST_ENDS = 5;

  /** A fit whose criterion is worse than the best by this much has no weight to speak of. */
  private static final double NEGLIGIBLE = 14;

  /** Among shapes that fit equally well, this favours the open one. */
  private static final double COST_OF_A_PERIOD = 2;

  /**
   * A fit, and Akaike's criterion with each point that is left out as a parameter
   * (arXiv:2008.01069). But for a constant, that is χ² less twice the degrees of freedom.
   */
  record Rated(SingleFit fit, double criterion) {}

  private final Signal signal;
  private final Covariance covariance;
  private final Settings settings;
  private final boolean ranged;
  private final boolean correlated;
  private final List<Rated> resolved = new ArrayList<>();
  private final List<Rated> unresolved = new ArrayList<>();
  private final Map<Ansatz, double[]> latest = new HashMap<>();
  private double least = Double.POSITIVE_INFINITY;

  /** Over ranges within a signal, or on all its points if the settings give the times. */
  FitScan(CorrelatorData data, Signal signal, List<Shape> shapes, Settings settings) {
    this.signal = signal;
    this.settings = settings;
    this.ranged = !settings.has(FitSettings.TIMES);
    this.covariance = new Covariance(data, ranged ? thinned(signal.points()) : signal.points());
    int size = covariance.points().size();
    this.correlated =
        !settings.has(FitSettings.UNCORRELATED)
            && covariance.samples() > (ranged ? SAMPLES_PER_POINT * size : size + 2);
    List<Ansatz> ansatzes = shapes.stream().flatMap(this::ansatzes).toList();
    boolean cut = ranged && signal.meetsFarEnd() && shapes.contains(Shape.OPEN);
    for (int dropped : spaced(cut ? size / 2 : 0, MOST_ENDS)) {
      for (int from : spaced(ranged ? size - dropped - 3 : 0, MOST_STARTS)) {
        fit(
            new Window(covariance, from, size - dropped, correlated),
            ansatzes.stream()
                .filter(each -> dropped == 0 || each.shape().equals(Shape.OPEN))
                .toList(),
            shapes.size() > 1);
      }
    }
  }

  /** An odd stride keeps any oscillation in view. */
  private static List<Point> thinned(List<Point> points) {
    int stride = ((points.size() - 1) / MOST_POINTS + 1) | 1;
    return IntStream.range(0, points.size())
        .filter(i -> i % stride == 0)
        .mapToObj(points::get)
        .toList();
  }

  /** At most so many numbers from 0 to a largest, which lie closest at the start. */
  private static int[] spaced(int largest, int count) {
    return IntStream.range(0, count)
        .map(i -> Math.max(i, largest * i * i / ((count - 1) * (count - 1))))
        .filter(each -> each <= Math.max(0, largest))
        .distinct()
        .toArray();
  }

  private Stream<Ansatz> ansatzes(Shape shape) {
    Optional<Integer> told = settings.find(FitSettings.STATES);
    List<List<Term>> bases = new ArrayList<>();
    if (!settings.has(FitSettings.OSCILLATING)) {
      bases.add(List.of(Term.STATE));
    }
    if (settings.has(FitSettings.OSCILLATING) || (told.isEmpty() && signal.zigzags(covariance))) {
      bases.add(List.of(Term.STATE, Term.OSCILLATING));
      if (told.isEmpty()) {
        bases.add(List.of(Term.STATE, Term.OSCILLATING, Term.OSCILLATING));
      }
    } else if (told.isEmpty() && ranged && signal.meetsFarEnd() && shape.equals(Shape.OPEN)) {
      bases.add(List.of(Term.STATE, Term.RISING));
    }
    boolean alternating = signal.alternates();
    return told.map(Stream::of)
        .orElseGet(() -> Stream.of(1, 2, 3))
        .flatMap(
            states ->
                bases.stream()
                    .map(
                        base ->
                            Stream.concat(
                                    base.stream(),
                                    Collections.nCopies(states - 1, Term.STATE).stream())
                                .toList()))
        .map(terms -> new Ansatz(shape, alternating, terms));
  }

  private void fit(Window window, List<Ansatz> ansatzes, boolean guessed) {
    Minimiser minimiser = new Minimiser(window, !ranged);
    int fewest = ansatzes.size() == 1 && !ranged ? 0 : covariance.points().size() > 5 ? 2 : 1;
    for (Ansatz ansatz : ansatzes) {
      int freedom = window.points().size() - 2 * ansatz.terms().size();
      double cost = (guessed && ansatz.shape().sign() != 0 ? COST_OF_A_PERIOD : 0) - 2.0 * freedom;
      if (freedom < fewest || cost > least + NEGLIGIBLE) {
        continue;
      }
      Optional<Minimiser.Trial> minimum =
          minimiser.solve(ansatz, Stream.ofNullable(latest.get(ansatz)).toList());
      minimum
          .flatMap(found -> SingleFit.of(window, ansatz, found))
          .ifPresent(
              fit -> {
                Rated rated = new Rated(fit, cost + fit.goodness().equivalent());
                if (fit.isResolved(signal.lastTime())) {
                  resolved.add(rated);
                  latest.put(ansatz, minimum.orElseThrow().masses);
                  least = Math.min(least, rated.criterion());
                } else {
                  unresolved.add(rated);
                }
              });
    }
  }

  private static List<Rated> ranked(List<Rated> fits) {
    return fits.stream().sorted(Comparator.comparingDouble(Rated::criterion)).toList();
  }

  /** The fits that show their lightest state, with the best first. */
  List<Rated> resolved() {
    return ranked(resolved);
  }

  /** The others. */
  List<Rated> unresolved() {
    return ranked(unresolved);
  }

  Signal signal() {
    return signal;
  }

  Covariance covariance() {
    return covariance;
  }
}
