package org.latdiff.analysis.internal.fit;

import java.util.Arrays;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.util.internal.Sums;

/**
 * A correlator with its fluctuations.
 *
 * @param times rising in equal steps
 * @param series for each time a number for each configuration, whose mean is the estimate and whose
 *     fluctuations are those of its linear part
 * @param rounding for each time an error that no fluctuation shows
 * @param ess the share of the configurations that their weights leave
 * @param analysis gives the error of the mean of any such series
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too long to copy.
public record CorrelatorData(
    int[] times,
    double[][] series,
    double[] rounding,
    double ess,
    Function<double[], GammaMethod.Result> analysis) {

  /** Of unweighted samples at the times 0, 1, and so on. */
  public static CorrelatorData of(
      double[][] series, Function<double[], GammaMethod.Result> analysis) {
    return new CorrelatorData(
        IntStream.range(0, series.length).toArray(),
        series,
        new double[series.length],
        1,
        analysis);
  }

  /** The analysis of samples that are known to be independent. */
  public static GammaMethod.Result independent(double[] series) {
    return new GammaMethod.Result(
        Estimate.of(Sums.mean(series), Sums.spread(series) / Math.sqrt(series.length)),
        Set.of(),
        false,
        1);
  }

  int configurations() {
    return series[0].length;
  }

  int lastTime() {
    return times[times.length - 1];
  }

  int step() {
    return times[1] - times[0];
  }

  /** The place of a time, or a negative number if there is no such time. */
  int placeOf(int time) {
    return Arrays.binarySearch(times, time);
  }
}
