package org.latdiff.analysis.internal.fit;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.settings.FitSettings;
import org.latdiff.settings.FitSettings.Boundary;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/**
 * How one state depends on time.
 *
 * @param period T, or 0 if time is open
 */
public record Shape(Boundary boundary, int period) {
  static final Shape OPEN = new Shape(Boundary.OPEN, 0);

  /** A time and its mirror image differ by chance by fewer errors than this. */
  private static final double MOST_ERRORS = 5;

  private static final double SINGLE_PRECISION = 1e-7;

  /**
   * The shapes that some data may have, given what the user says. There is one if the data mirror
   * themselves. Otherwise they may be open, or end in the middle of a period or just before it.
   */
  static List<Shape> candidates(CorrelatorData data, Settings settings) {
    Optional<Boundary> told = settings.find(FitSettings.BOUNDARY);
    Optional<Integer> period = settings.find(FitSettings.PERIOD);
    if (told.equals(Optional.of(Boundary.OPEN))) {
      Require.absentUnless(false, period.orElse(null), "`period`", "a periodic `boundary`");
      return List.of(OPEN);
    }
    if (period.isPresent() && period.get() < data.lastTime()) {
      throw new BadInputException(
          Text.format(
              "`period` is %d, and the data go on to t = %d; give the whole extent of time",
              period.get(), data.lastTime()));
    }
    List<Boundary> signs =
        told.map(List::of).orElse(List.of(Boundary.PERIODIC, Boundary.ANTIPERIODIC));
    int ends = data.times()[0] + data.lastTime();
    List<Shape> whole =
        each(
            signs,
            period.map(List::of).orElse(List.of(ends + data.step(), ends, ends - data.step())));
    Optional<Shape> mirror =
        whole.stream()
            .map(shape -> Map.entry(shape, shape.asymmetry(data)))
            .filter(each -> each.getValue().getCount() > 0)
            .filter(each -> period.isPresent() || each.getValue().getMax() < MOST_ERRORS)
            .min(Comparator.comparingDouble(each -> each.getValue().getAverage()))
            .map(Map.Entry::getKey);
    if (mirror.isPresent() || period.isPresent()) {
      return mirror.map(List::of).orElse(whole);
    }
    List<Shape> halves =
        each(signs, List.of(2 * data.lastTime(), 2 * (data.lastTime() + data.step())));
    return told.isPresent() ? halves : Stream.concat(Stream.of(OPEN), halves.stream()).toList();
  }

  private static List<Shape> each(List<Boundary> signs, List<Integer> periods) {
    return signs.stream()
        .flatMap(sign -> periods.stream().map(period -> new Shape(sign, period)))
        .toList();
  }

  /** By how many errors each time differs from its mirror image. */
  private DoubleSummaryStatistics asymmetry(CorrelatorData data) {
    DoubleSummaryStatistics distances = new DoubleSummaryStatistics();
    for (int i = 0; i < data.times().length; i++) {
      int image = data.placeOf(period - data.times()[i]);
      if (image > i) {
        double[] difference = data.series()[i].clone();
        Sums.addScaled(-sign(), data.series()[image], difference);
        Estimate mean = data.analysis().apply(difference).estimate();
        double rounding = SINGLE_PRECISION * Math.abs(Sums.mean(data.series()[i]));
        double errors =
            Math.abs(mean.value()) <= rounding ? 0 : Math.abs(mean.value()) / mean.error();
        if (!Double.isNaN(errors)) {
          distances.accept(errors);
        }
      }
    }
    return distances;
  }

  /** That of the part which runs backwards in time. */
  int sign() {
    return switch (boundary) {
      case PERIODIC -> 1;
      case ANTIPERIODIC -> -1;
      case OPEN -> 0;
    };
  }

  /** The time in the first half of the period that tells the same. */
  int folded(int time) {
    return sign() == 0 ? time : Math.min(time, period - time);
  }

  /** A state at time t, in units of its forward part at another time. */
  double at(double mass, int t, int origin) {
    double forward = StrictMath.exp(-mass * (t - origin));
    return sign() == 0 ? forward : forward + sign() * StrictMath.exp(-mass * (period - t - origin));
  }

  /** Its derivative by the mass. */
  double slope(double mass, int t, int origin) {
    double forward = (origin - t) * StrictMath.exp(-mass * (t - origin));
    int back = period - t - origin;
    return sign() == 0 ? forward : forward - sign() * back * StrictMath.exp(-mass * back);
  }
}
