package org.latdiff.stats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latdiff.util.internal.Sums;

/**
 * A series whose values resemble those a whole period earlier far more than their neighbours, as
 * when several chains or quantities take turns in it.
 *
 * @param correlation at the lag of one period
 */
public record Interleaving(int period, double correlation) {
  /** The search reads only this many values, so its cost does not grow with the series. */
  private static final int SAMPLE = 1 << 14;

  private static final int LONGEST_PERIOD = 1022;
  private static final int FEWEST_TURNS = 8;

  /**
   * In standard errors. Noise passes it at one of a thousand lags in fewer than one series in 10⁴.
   */
  private static final double SIGNIFICANT = 5.5;

  /** Looks for a peak in the autocorrelation. */
  public static Optional<Interleaving> find(List<double[]> replicas) {
    List<double[]> sample = sample(replicas);
    Autocovariance gamma = new Autocovariance(sample);
    double[] rho = new double[Math.min(LONGEST_PERIOD, gamma.longest() / FEWEST_TURNS) + 2];
    double variance = gamma.at(0);
    Arrays.setAll(rho, lag -> gamma.at(lag) / variance);
    IntToDoubleFunction peak =
        lag -> Math.min(rho[lag], rho[lag] - Math.max(rho[lag - 1], rho[lag + 1]));
    double highest = IntStream.range(2, rho.length - 1).mapToDouble(peak).max().orElse(0);
    return IntStream.range(2, rho.length - 1)
        .filter(lag -> highest > 0 && peak.applyAsDouble(lag) > 0.75 * highest)
        .limit(1)
        .filter(lag -> isSignificant(sample, lag))
        // An overrelaxed chain swings back and forth, which only makes its error safer.
        .filter(
            lag ->
                Arrays.stream(rho, 1, lag).allMatch(between -> between > -rho[lag] / 2)
                    || (turnsDiffer(sample, lag, variance)
                        && !flipsItsSign(replicas, lag, variance)))
        .mapToObj(lag -> new Interleaving(lag, rho[lag]))
        .findFirst();
  }

  /** Each turn of each replica, as a replica of its own. */
  public List<double[]> separate(List<double[]> replicas) {
    return turns(replicas, period);
  }

  private static List<double[]> turns(List<double[]> replicas, int period) {
    List<double[]> turns = new ArrayList<>();
    for (double[] x : replicas) {
      for (int turn = 0; turn < Math.min(period, x.length); turn++) {
        int first = turn;
        double[] own = new double[(x.length - first + period - 1) / period];
        Arrays.setAll(own, i -> x[first + i * period]);
        turns.add(own);
      }
    }
    return turns;
  }

  /** The beginnings of the first replicas, centred. */
  private static List<double[]> sample(List<double[]> replicas) {
    List<double[]> sample = new ArrayList<>();
    int left = SAMPLE;
    for (int r = 0; r < replicas.size() && left > 0; r++) {
      double[] part = Arrays.copyOf(replicas.get(r), Math.min(left, replicas.get(r).length));
      Sums.centre(part);
      sample.add(part);
      left -= part.length;
    }
    return sample;
  }

  /**
   * The rise to the peak is held against its own terms, so that two large values cannot make one.
   */
  private static boolean isSignificant(List<double[]> sample, int lag) {
    double sum = 0;
    double squares = 0;
    for (double[] x : sample) {
      for (int i = lag; i < x.length; i++) {
        double term = x[i - lag] * (x[i] - x[i - 1]);
        sum += term;
        squares += term * term;
      }
    }
    return sum > SIGNIFICANT * Math.sqrt(squares);
  }

  /** A magnetisation swings about 0 when each update also flips the field. */
  private static boolean flipsItsSign(List<double[]> replicas, int period, double variance) {
    return period == 2 && Math.abs(Sums.mean(replicas.get(0))) < 0.1 * Math.sqrt(variance);
  }

  /** Whether the differences between the turns' means make up much of the variance. */
  private static boolean turnsDiffer(List<double[]> sample, int period, double variance) {
    return turns(sample, period).stream()
            .mapToDouble(turn -> StrictMath.pow(Sums.mean(turn), 2))
            .average()
            .orElseThrow()
        > variance / 3;
  }
}
