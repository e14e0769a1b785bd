package org.latdiff.analysis.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Sums;

/**
 * The correlator at one time, averaged with its mirror image if the data hold that.
 *
 * @param shares of the entries of the data, by their places
 * @param rounding the part of its error that no fluctuation shows
 */
public record Point(int time, Estimate estimate, Map<Integer, Double> shares, double rounding) {
  /** Those that have an error. A constant tells nothing, and an odd function nothing at T/2. */
  static List<Point> of(CorrelatorData data, Shape shape) {
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < data.times().length; i++) {
      int time = data.times()[i];
      int image = shape.sign() == 0 ? -1 : data.placeOf(shape.period() - time);
      if (shape.folded(time) < time || (image == i && shape.sign() < 0)) {
        continue;
      }
      Map<Integer, Double> shares =
          new TreeMap<>(image > i ? Map.of(i, 0.5, image, 0.5 * shape.sign()) : Map.of(i, 1.0));
      double[] series = series(data, shares);
      if (Double.isFinite(Sums.total(series))
          && Arrays.stream(series).anyMatch(x -> x != series[0])) {
        Estimate mean = data.analysis().apply(series).estimate();
        double error = Math.hypot(mean.error(), data.rounding()[i]);
        if (error > 0 && Double.isFinite(error)) {
          points.add(
              new Point(
                  time,
                  Estimate.ofChain(
                      mean.value(), error, mean.tauInt().orElse(0.5), mean.window().orElse(0)),
                  shares,
                  data.rounding()[i]));
        }
      }
    }
    return points;
  }

  private static double[] series(CorrelatorData data, Map<Integer, Double> shares) {
    double[] series = new double[data.configurations()];
    shares.forEach((place, share) -> Sums.addScaled(share, data.series()[place], series));
    return series;
  }

  /** How it fluctuates about its mean, in units of its error. */
  double[] deviations(CorrelatorData data) {
    double[] deviations = series(data, shares);
    Sums.centre(deviations);
    Sums.scale(1 / error(), deviations, deviations);
    return deviations;
  }

  double value() {
    return estimate.value();
  }

  double error() {
    return estimate.error();
  }

  /** Its distance from zero, in errors. */
  double significance() {
    return Math.abs(value()) / error();
  }
}
