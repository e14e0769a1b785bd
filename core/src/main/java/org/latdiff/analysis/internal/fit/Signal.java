package org.latdiff.analysis.internal.fit;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The stretch of a correlator that stands clear of its noise and falls.
 *
 * @param points from its start to a little beyond its end, so that no chance of the noise sets the
 *     end of a fit
 * @param lastTime where it ends
 * @param meetsFarEnd whether what comes from the far end of time may reach it
 */
record Signal(List<Point> points, int lastTime, boolean meetsFarEnd) {
  /** A point stands clear at this many errors, and some point must reach the second figure. */
  static final double CLEAR = 3;

  private static final double BEYOND_DOUBT = 5;
  private static final int FEWEST = 3;
  private static final int NOISY_TAIL = 2;

  /** The first such stretch. Single times within it may vanish, as where the sign changes. */
  static Optional<Signal> find(List<Point> all) {
    for (int start = 0; start < all.size(); start++) {
      if (!isClear(all, start)) {
        continue;
      }
      int end = start;
      while (isClear(all, end + 1) || isClear(all, end + 2)) {
        end++;
      }
      List<Point> run = all.subList(start, end + 1);
      if (run.stream().filter(point -> point.significance() > CLEAR).count() >= FEWEST
          && run.stream().anyMatch(point -> point.significance() > BEYOND_DOUBT)) {
        int lowest = start + lowest(run);
        int last = lowest < end ? lowest : Math.min(end + NOISY_TAIL, all.size() - 1);
        boolean far =
            4 * (end + 1) > 3 * all.size()
                || all.stream()
                    .skip(lowest + 1)
                    .anyMatch(point -> point.significance() > BEYOND_DOUBT);
        return Optional.of(new Signal(all.subList(start, last + 1), all.get(lowest).time(), far));
      }
      start = end;
    }
    return Optional.empty();
  }

  private static boolean isClear(List<Point> points, int i) {
    return i < points.size() && points.get(i).significance() > CLEAR;
  }

  /**
   * The place after which it clearly rises again, or else the last. Pairs smooth any oscillation.
   */
  private static int lowest(List<Point> run) {
    IntToDoubleFunction size = i -> Math.abs(run.get(i - 1).value()) + Math.abs(run.get(i).value());
    int last = run.size() - 1;
    int lowest =
        IntStream.rangeClosed(Math.max(FEWEST - 1, last / 4), last)
            .boxed()
            .min(Comparator.comparingDouble(size::applyAsDouble))
            .orElse(last);
    return size.applyAsDouble(last) > 2 * size.applyAsDouble(lowest) ? lowest : last;
  }

  /** Whether its sign alternates at late times. */
  boolean alternates() {
    List<Point> clear = points.stream().filter(point -> point.time() <= lastTime).toList();
    int from = Math.max(1, Math.min(clear.size() / 2, clear.size() - 2));
    return IntStream.range(from, clear.size())
            .map(i -> clear.get(i).value() > 0 == clear.get(i - 1).value() > 0 ? -1 : 1)
            .sum()
        > 0;
  }

  /** Whether log |C| bends clearly up, down and up again on successive times, or the reverse. */
  boolean zigzags(Covariance covariance) {
    List<Point> all = covariance.points();
    int turns = 0;
    double before = 0;
    for (int i = 1; i + 1 < all.size() && turns < 2; i++) {
      double left = all.get(i - 1).value();
      double middle = all.get(i).value();
      double right = all.get(i + 1).value();
      double[] slopes = new double[all.size()];
      slopes[i - 1] = Math.abs(right) * Math.signum(left) / middle;
      slopes[i] = -2;
      slopes[i + 1] = Math.abs(left) * Math.signum(right) / middle;
      double bend =
          (Math.abs(left / middle * right) * Math.signum(middle) - middle)
              / covariance.error(slopes);
      bend = Math.abs(bend) > CLEAR ? bend * Math.signum(middle) : 0;
      turns = bend * before < 0 ? turns + 1 : 0;
      before = bend;
    }
    return turns == 2;
  }
}
