package org.latdiff.stats.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.stats.Estimate;

/**
 * A start that is not thermalised, and lies far enough from the rest to move the mean.
 *
 * @param replica the one that shows it; −1 if several do, alone or together
 * @param length how many values at the start lie far off
 */
public record ColdStart(int replica, int length) {
  private static final int SHORTEST = 20;

  /** The settled part need be no longer than this, or than 200 windows. */
  private static final int ENOUGH = 1 << 16;

  /** In standard errors of the mean over the start. */
  private static final double SIGNIFICANT = 5;

  /**
   * A skewed observable strays further than a normal one, so the start must also outdo every
   * settled stretch.
   */
  private static final double BEYOND_RECORD = 1.5;

  /** The shift of the mean that is worth a warning, in its errors. */
  private static final double LEAST_SHIFT = 0.5;

  /**
   * Holds ever longer beginnings of the replicas against their second halves.
   *
   * @param window of the Γ method on the whole
   */
  public static Optional<ColdStart> find(List<double[]> all, int window) {
    int[] numbers =
        IntStream.range(0, all.size()).filter(r -> all.get(r).length >= SHORTEST).toArray();
    if (numbers.length == 0) {
      return Optional.empty();
    }
    Halves halves = new Halves(Arrays.stream(numbers).mapToObj(all::get).toList(), window);
    int[] own =
        IntStream.range(0, numbers.length).map(r -> halves.unsettled(new int[] {r})).toArray();
    int shared =
        numbers.length > 1 ? halves.unsettled(IntStream.range(0, numbers.length).toArray()) : 0;
    int length = Math.max(shared, Arrays.stream(own).max().orElseThrow());
    int[] cold = IntStream.range(0, own.length).filter(r -> own[r] > 0).toArray();
    return length == 0
        ? Optional.empty()
        : Optional.of(new ColdStart(cold.length == 1 ? numbers[cold[0]] : -1, length));
  }

  /** The replicas, and what their second halves say of equilibrium. */
  private static final class Halves {
    private final List<double[]> replicas;
    private final List<double[]> late;
    private final double[] means;
    private final double count;
    private final double variance;
    private final double tauInt;

    Halves(List<double[]> replicas, int window) {
      this.replicas = replicas;
      long enough = Math.max(ENOUGH / replicas.size(), 200L * window);
      this.late =
          replicas.stream()
              .map(
                  x ->
                      Arrays.copyOfRange(
                          x, x.length / 2, x.length / 2 + (int) Math.min(enough, x.length / 2)))
              .toList();
      this.means =
          replicas.stream().mapToDouble(x -> SlowModes.mean(x, x.length / 2, x.length)).toArray();
      this.count = replicas.stream().mapToInt(x -> x.length).sum();
      Autocovariance gamma = new Autocovariance(late);
      this.variance = gamma.at(0);
      Estimate settled = gamma.windowed(0, late.stream().mapToInt(x -> x.length).sum());
      this.tauInt =
          variance > 0 ? SlowModes.included(settled, late, false).tauInt().orElseThrow() : 0.5;
    }

    /** The length of the start that these replicas share; 0 if they have none. */
    int unsettled(int[] group) {
      int shortest = Arrays.stream(group).map(r -> replicas.get(r).length).min().orElseThrow();
      int length = 0;
      double clearest = SIGNIFICANT;
      for (int to = 1; to <= shortest / 3; to *= 2) {
        double offset = Math.abs(offset(group, 0, to));
        double errors = offset / error(group, to, shortest);
        // A start is furthest off at its beginning, as one large value a little later is not.
        if (errors > clearest
            && Math.abs(offset(group, 0, (to + 7) / 8)) > 0.75 * offset
            && offset * to * group.length > LEAST_SHIFT * Math.sqrt(2 * tauInt * variance * count)
            && offset > BEYOND_RECORD * record(to) / Math.sqrt(group.length)) {
          clearest = errors;
          length = to;
        }
      }
      // The approach to equilibrium goes on after the part that stands out most.
      while (length > 0
          && length <= shortest / 6
          && Math.abs(offset(group, length, 2 * length)) > 3 * error(group, length, shortest)) {
        length *= 2;
      }
      return length;
    }

    private double offset(int[] group, int from, int to) {
      return Arrays.stream(group)
          .mapToDouble(r -> SlowModes.mean(replicas.get(r), from, to) - means[r])
          .average()
          .orElseThrow();
    }

    private double error(int[] group, int width, int length) {
      return Math.sqrt(
          variance * (Math.min(1, 2 * tauInt / width) + 4 * tauInt / length) / group.length);
    }

    /** The furthest that a settled stretch of this width strays. */
    private double record(int width) {
      double record = 0;
      for (int r = 0; r < late.size(); r++) {
        for (int from = 0; from + width <= late.get(r).length; from += (width + 3) / 4) {
          record =
              Math.max(
                  record, Math.abs(SlowModes.mean(late.get(r), from, from + width) - means[r]));
        }
      }
      return record;
    }
  }
}
