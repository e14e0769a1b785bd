package org.latdiff.analysis.internal.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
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
  private static final double COST_OF_A_PERIOD = 1;

  /** And this the half of a period, which a rising term can mimic on any of its ranges. */
  private static final double COST_OF_RISING = 3;

  /** Akaike's 2 for each of its parameters. */
  private static final double COST_OF_A_TERM = 4;

  /**
   * What each time that a fit leaves out adds to its criterion. arXiv:2008.01069 has 2, and
   * arXiv:2208.14983 finds 3. With those, late and noisy ranges weigh so much that the errors cover
   * a known mass far too often.
   */
  private static final double COST_OF_A_CUT = 4;

  /**
   * The same for a fit that does not show its lightest state. Most such fits have only followed the
   * noise, but where the data ask for one, it must widen the error.
   */
  private static final double COST_OF_NO_RESOLUTION = 4;

  /** A fit and its information criterion, which is −2 log of its weight. */
  record Rated(SingleFit fit, boolean resolved, double criterion) {}

  private final Signal signal;
  private final Covariance covariance;
  private final Settings settings;
  private final boolean ranged;
  private final boolean correlated;
  private final List<Rated> fits = new ArrayList<>();
  private final Map<Ansatz, double[]> latest = new HashMap<>();
  private double least = Double.POSITIVE_INFINITY;
  private double leastOfPowers = Double.POSITIVE_INFINITY;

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
    int fewest = covariance.points().size() > 5 ? 2 : 1;
    double cuts = COST_OF_A_CUT * (covariance.points().size() - window.points().size());
    if (ranged && window.points().size() > 3) {
      Ansatz power = new Ansatz(Shape.OPEN, false, List.of(Term.POWER));
      minimiser
          .solve(power, List.of())
          .flatMap(found -> SingleFit.of(window, power, found))
          .ifPresent(
              fit ->
                  leastOfPowers =
                      Math.min(leastOfPowers, cuts + COST_OF_A_TERM + fit.goodness().equivalent()));
    }
    for (Ansatz ansatz : ansatzes) {
      int freedom = window.points().size() - 2 * ansatz.terms().size();
      double cost =
          cuts
              + COST_OF_A_TERM * ansatz.terms().size()
              + (ansatz.terms().contains(Term.RISING) ? COST_OF_RISING : 0)
              + (guessed && ansatz.shape().sign() != 0 ? COST_OF_A_PERIOD : 0);
      boolean needed = !ranged && ansatz.equals(ansatzes.get(0));
      if ((freedom < fewest && !needed) || cost > least + NEGLIGIBLE) {
        continue;
      }
      Optional<Minimiser.Trial> minimum =
          minimiser.solve(ansatz, Stream.ofNullable(latest.get(ansatz)).toList());
      minimum
          .flatMap(found -> SingleFit.of(window, ansatz, found))
          .ifPresent(
              fit -> {
                boolean resolved = fit.isResolved(signal.lastTime());
                double criterion =
                    cost + fit.goodness().equivalent() + (resolved ? 0 : COST_OF_NO_RESOLUTION);
                fits.add(new Rated(fit, resolved, criterion));
                least = Math.min(least, criterion);
                if (resolved) {
                  latest.put(ansatz, minimum.orElseThrow().masses);
                }
              });
    }
  }

  /** All the fits, with the best first. */
  List<Rated> ranked() {
    return fits.stream().sorted(Comparator.comparingDouble(Rated::criterion)).toList();
  }

  /** The weight of a fit, over that of the best. */
  double odds(Rated fit) {
    return StrictMath.exp((least - fit.criterion()) / 2);
  }

  /** The same for the best power of time. */
  double oddsOfAPower() {
    return StrictMath.exp((least - leastOfPowers) / 2);
  }

  /** The weight of the fits that pass a test, over that of all. */
  double share(Predicate<Rated> test) {
    return fits.stream().filter(test).mapToDouble(this::odds).sum()
        / fits.stream().mapToDouble(this::odds).sum();
  }

  Signal signal() {
    return signal;
  }

  Covariance covariance() {
    return covariance;
  }
}
