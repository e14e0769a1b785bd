package org.latdiff.stats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A stretch in which a replica keeps one value, as the rest of the series gives it no reason to: a
 * chain that froze, or the end of an array that was never filled.
 *
 * @param to the place after its last
 */
public record Standstill(int replica, int from, int to, double value) {
  /** With fewer changes than this, the series does not show how long it usually rests. */
  private static final int FEWEST_CHANGES = 20;

  /**
   * A sound chain has a chance of about exp(−this) to stay on a value that the rest visits too.
   * Each change gives it another try.
   */
  private static final double LEAST_DEPARTURES = 8;

  /** The number of values. */
  public int length() {
    return to - from;
  }

  /** Judges the stretch with which each replica ends, and the longest of all the others. */
  public static List<Standstill> find(List<double[]> replicas) {
    Rest rest = new Rest(replicas);
    if (rest.changes < FEWEST_CHANGES) {
      return List.of();
    }
    List<Standstill> found = new ArrayList<>();
    if (isLong(rest.longest, rest.secondLongest) && rest.wouldLeave(rest.longest)) {
      found.add(rest.longest);
    }
    int usual = found.isEmpty() ? rest.longest.length() : rest.secondLongest;
    for (Standstill end : rest.ends) {
      double outside = Math.max(rest.least - end.value, end.value - rest.most);
      boolean blank = end.value == 0 && outside > 0 && end.length() > usual;
      boolean whole = end.from == 0 && end.length() > usual;
      if (blank
          || outside > rest.most - rest.least
          || ((whole || isLong(end, usual)) && rest.wouldLeave(end))) {
        found.add(end);
      }
    }
    return found;
  }

  private static boolean isLong(Standstill stretch, int usual) {
    return stretch.length() > 3L * usual + 4;
  }

  /** The replicas without the stretches with which they end. */
  private static final class Rest {
    private final List<double[]> replicas;
    private final List<Standstill> ends = new ArrayList<>();
    private Standstill longest = new Standstill(0, 0, 0, 0);
    private int secondLongest;
    private int changes;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;
    private double tauInt = Double.NaN;

    Rest(List<double[]> replicas) {
      this.replicas = replicas;
      for (int r = 0; r < replicas.size(); r++) {
        double[] x = replicas.get(r);
        int from = 0;
        for (int i = 1; i < x.length; i++) {
          if (x[i] != x[from]) {
            add(r, from, i, x[from]);
            from = i;
          }
        }
        ends.add(new Standstill(r, from, x.length, x[from]));
      }
    }

    private void add(int replica, int from, int to, double value) {
      changes++;
      if (value < least || value > most) {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
      if (to - from > secondLongest) {
        secondLongest = Math.min(to - from, longest.length());
        if (to - from > longest.length()) {
          longest = new Standstill(replica, from, to, value);
        }
      }
    }

    /** Whether a chain like the rest would surely have left that value in that time. */
    boolean wouldLeave(Standstill stretch) {
      List<double[]> moving = moving();
      double count = moving.stream().mapToInt(x -> x.length).sum();
      long visits =
          moving.stream().flatMapToDouble(Arrays::stream).filter(x -> x == stretch.value).count();
      if (Double.isNaN(tauInt)) {
        tauInt = GammaMethod.analyse(moving).estimate().tauInt().orElse(Double.POSITIVE_INFINITY);
      }
      return (visits == 0 && isLong(stretch, secondLongest))
          || (1 - (double) visits / count) * stretch.length() / (2 * tauInt)
              > LEAST_DEPARTURES + (stretch.from > 0 ? StrictMath.log(changes) : 0);
    }

    /** Without the longest stretch either, which would otherwise vouch for itself. */
    private List<double[]> moving() {
      return ends.stream()
          .map(
              end ->
                  IntStream.range(0, end.from)
                      .filter(
                          i ->
                              end.replica != longest.replica || i < longest.from || i >= longest.to)
                      .mapToDouble(i -> replicas.get(end.replica)[i])
                      .toArray())
          .filter(x -> x.length > 0)
          .toList();
    }
  }
}
