package org.latdiff.analysis.internal.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.internal.gauge.GaugeObservables;
import org.latdiff.theory.internal.gauge.GaugePlugin;
import org.latdiff.theory.internal.gauge.LargeLoops;

/**
 * The Creutz ratios of gauge fields, and the string tension at which they level off.
 *
 * @param ratios χ(a, a) from a = 1 to half the shortest extent; NaN where a loop is lost in its
 *     noise
 * @param tension σ in lattice units, if they level off
 */
public record Confinement(List<Estimate> ratios, Optional<Estimate> tension) {
  private static final Estimate LOST = Estimate.of(Double.NaN, Double.NaN);

  /** The ratios have not levelled off if they leave a larger share of σ open than this. */
  private static final double MOST_ERROR = 0.25;

  /**
   * From the small loops in a table, if it holds those of a gauge theory. Larger ones cost another
   * pass over the fields, and so are measured only as far as they may have a signal.
   */
  public static Optional<Confinement> of(MeasuredTable table, Estimator estimator) {
    StoredEnsemble ensemble = table.ensemble();
    Map<String, Measurement> small = new HashMap<>();
    table.scalars().forEach(each -> small.putIfAbsent(each.name(), each.measurements().get(0)));
    int half = Arrays.stream(ensemble.theory().lattice().extents()).min().orElse(0) / 2;
    if (!(ensemble.description().plugin() instanceof GaugePlugin)
        || half < 2
        || !small.containsKey(GaugeObservables.loopName(2, 2))) {
      return Optional.empty();
    }
    Map<String, Estimate> found =
        estimates(
            table,
            table,
            estimator,
            Math.min(half, LargeLoops.SMALL),
            (a, b) -> Objects.requireNonNull(small.get(GaugeObservables.loopName(a, b))));
    int reach = ensemble.hasFields() ? reach(found, half) : 0;
    if (reach > LargeLoops.SMALL) {
      LargeLoops large = new LargeLoops(reach);
      BiFunction<Integer, Integer, Measurement> loop =
          (a, b) -> small.getOrDefault(GaugeObservables.loopName(a, b), large.loop(a, b));
      List<Observable> further =
          IntStream.rangeClosed(LargeLoops.SMALL + 1, reach)
              .mapToObj(a -> GaugeObservables.creutzRatio(a, large::loop))
              .toList();
      try (MeasuredTable more = new MeasuredTable(ensemble, further, List.of(), table.threads())) {
        found = estimates(table, more, estimator, reach, loop);
      }
    }
    return Optional.of(of(found, half, ensemble.theory().lattice().dimension()));
  }

  /** The side at which the area law takes a loop below two of its errors. */
  private static int reach(Map<String, Estimate> found, int half) {
    int side = LargeLoops.SMALL;
    Estimate last = found.getOrDefault(GaugeObservables.creutzName(side), LOST);
    double area = side * side - StrictMath.log(2 * last.error()) / Math.max(1e-9, last.value());
    return (int) Math.min(half, Math.sqrt(area));
  }

  /** The ratios up to a side and the steps between them, from the columns of two tables. */
  private static Map<String, Estimate> estimates(
      MeasuredTable table,
      MeasuredTable more,
      Estimator estimator,
      int largest,
      BiFunction<Integer, Integer, Measurement> loop) {
    List<Observable> wanted = new ArrayList<>(List.of(GaugeObservables.creutzRatio(1, loop)));
    for (int a = 2; a <= largest; a++) {
      Observable ratio = GaugeObservables.creutzRatio(a, loop);
      Observable before = GaugeObservables.creutzRatio(a - 1, loop);
      wanted.add(ratio);
      wanted.add(sum("limit " + a, a / 2.0, ratio, 1 - a / 2.0, before));
      wanted.add(sum("step " + a, 1, ratio, -1, before));
    }
    try (MeasuredTable joined = table.joined(more, wanted, List.of())) {
      return Summary.of(joined, estimator).comparable();
    }
  }

  private static Observable sum(String name, double x, Observable one, double y, Observable other) {
    int split = one.measurements().size();
    return Observable.derived(
        name,
        Stream.concat(one.measurements().stream(), other.measurements().stream()).toList(),
        (theory, means) ->
            x * one.value(theory, Arrays.copyOf(means, split))
                + y * other.value(theory, Arrays.copyOfRange(means, split, means.length)));
  }

  private static Confinement of(Map<String, Estimate> found, int half, int dimension) {
    Function<String, Estimate> known =
        name -> Optional.ofNullable(found.get(name)).filter(own -> own.error() > 0).orElse(LOST);
    List<Estimate> ratios =
        IntStream.rangeClosed(1, half).mapToObj(GaugeObservables::creutzName).map(known).toList();
    Stream<Estimate> tensions =
        dimension == 2
            ? Stream.of(planar(ratios.get(0), known.apply("step 2")))
            : IntStream.rangeClosed(2, half)
                .mapToObj(
                    a -> extrapolated(a, known.apply("limit " + a), known.apply("step " + a)));
    return new Confinement(
        ratios,
        tensions
            .filter(each -> each.error() < MOST_ERROR * each.value())
            .min(Comparator.comparingDouble(Estimate::error)));
  }

  /**
   * In two dimensions every ratio is σ, and the first has the least noise. A torus so small that it
   * freezes the flux lowers χ(a, a) by σ (2a − 1)² / V, so the first is off by an eighth of the
   * step to the second.
   */
  private static Estimate planar(Estimate first, Estimate step) {
    boolean falls = Math.abs(step.value()) > 3 * step.error();
    return falls && Math.abs(step.value()) > MOST_ERROR * first.value()
        ? LOST
        : Estimate.of(first.value(), Math.hypot(first.error(), falls ? step.value() / 8 : 0));
  }

  /**
   * Above two dimensions χ(a, a) tends to σ + c / a(a − 1), and the limit is that σ through two
   * sides. The form holds only roughly, so half of what it takes off counts as error. The first two
   * sides are too small for it, and leave their whole step open.
   */
  private static Estimate extrapolated(int side, Estimate limit, Estimate step) {
    double share = side == 2 ? 1 : (side - 2) / 4.0;
    return Estimate.of(
        limit.value(), Math.hypot(limit.error(), share * Math.hypot(step.value(), step.error())));
  }
}
