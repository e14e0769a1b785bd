package org.latdiff.exchange.internal.series;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latdiff.util.internal.Require;

/**
 * Where the measurements of one column lie along one replica.
 *
 * <p>Their stride is the step that most of them take. Any other step counts as the nearest whole
 * number of strides, and as one at least. Where no step is that common, the measurements simply
 * follow each other: the variance of their sum is the sum over all pairs, however those are spaced.
 */
final class Spacing {
  private static final double TOLERANCE = 1e-4;

  /** The most empty places that are kept for each measurement. */
  private static final int MOST_GAPS = 20;

  private final IntToDoubleFunction position;
  private final int count;
  private final double common;
  private final double stride;
  private final int missing;
  private final int uneven;

  /** Of this many measurements, whose positions rise. */
  Spacing(IntToDoubleFunction position, int count) {
    this.position = position;
    this.count = count;
    this.common = commonStep();
    int usual = 0;
    int off = 0;
    double empty = 0;
    for (int i = 1; i < count; i++) {
      double step = step(i);
      if (isClose(step, common)) {
        usual++;
      } else {
        off += isClose(step, common * Math.rint(step / common)) ? 0 : 1;
        empty += places(step / common) - 1;
      }
    }
    boolean regular =
        2L * usual >= count && empty <= Math.min(1e9 - count, (double) MOST_GAPS * count);
    this.stride =
        regular
            ? new BigDecimal(common, new MathContext(common == Math.rint(common) ? 0 : 5))
                .doubleValue()
            : Double.NaN;
    this.missing = regular ? (int) empty : 0;
    this.uneven = regular ? off : 0;
  }

  private double step(int i) {
    return position.applyAsDouble(i) - position.applyAsDouble(i - 1);
  }

  private static boolean isClose(double step, double other) {
    return Math.abs(step - other) <= TOLERANCE * step;
  }

  /** No window spans a gap as long as the replica, so a longer one need not be kept whole. */
  private int places(double strides) {
    return (int) Math.max(1, Math.min(Math.rint(strides), count + 1.0));
  }

  /** Boyer and Moore's vote, which finds the majority if there is one. */
  private double commonStep() {
    double leader = 1;
    int lead = 0;
    for (int i = 1; i < count; i++) {
      double step = step(i);
      leader = lead == 0 ? step : leader;
      lead += isClose(step, leader) ? 1 : -1;
    }
    return leader;
  }

  /** NaN if the measurements have none. */
  double stride() {
    return stride;
  }

  /** The number of strides at which there is no measurement. */
  long absent() {
    return missing == 0
        ? 0
        : IntStream.range(1, count)
            .mapToLong(i -> Math.max(0, Math.round(step(i) / common) - 1))
            .sum();
  }

  /** The number of steps that are no multiple of the stride. */
  int uneven() {
    return uneven;
  }

  /** The values at their places, with a NaN in each gap. */
  double[] spread(double[] values) {
    if (missing == 0) {
      return values;
    }
    Require.heap("a history with " + missing + " gaps", 36.0 * (count + missing));
    double[] spread = new double[count + missing];
    Arrays.fill(spread, Double.NaN);
    int place = 0;
    for (int i = 0; i < count; i++) {
      place += i == 0 ? 0 : places(step(i) / common);
      spread[place] = values[i];
    }
    return spread;
  }
}
