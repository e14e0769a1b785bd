package org.latdiff.workflow.internal.history;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A stretch of values that stands twice, as when a job starts again from a checkpoint or two runs
 * share a seed.
 */
record Repeat(Place original, Place copy, int length) {
  /** With this many different steps among so many values, a chance match is rarer than 1e-11. */
  private static final int STRETCH = 12;

  private static final int DIFFERENT_STEPS = 9;

  /** About so many stretches are kept. Their values choose them, so a copy is chosen too. */
  private static final int KEPT = 1 << 14;

  /** Where a stretch begins. */
  record Place(int replica, int from) {}

  /** The first one. In a longer history than is kept, it must fill about 1/4000 to be found. */
  static Optional<Repeat> find(List<double[]> replicas) {
    int total = replicas.stream().mapToInt(values -> values.length).sum();
    int rarity = Integer.highestOneBit(1 + 2 * (total / KEPT));
    Map<Long, Place> seen = new HashMap<>();
    for (int r = 0; r < replicas.size(); r++) {
      double[] values = replicas.get(r);
      for (int i = 0; i + STRETCH <= values.length; i++) {
        long hash = hash(values, i, 3);
        if ((i == 0 || (hash >>> 40 & (rarity - 1)) == 0) && isVaried(values, i)) {
          Place original = seen.putIfAbsent(hash(values, i, STRETCH), new Place(r, i));
          if (original != null) {
            return Optional.of(whole(replicas, original, new Place(r, i)));
          }
        }
      }
    }
    return Optional.empty();
  }

  private static long hash(double[] values, int from, int count) {
    long hash = 0;
    for (int i = from; i < from + count; i++) {
      hash = (hash ^ (hash >>> 29) ^ Double.doubleToLongBits(values[i])) * 0x9E3779B97F4A7C15L;
      hash = (hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
    }
    return hash;
  }

  /** Floats forget the rounding by which equal steps between decimals differ. */
  private static boolean isVaried(double[] values, int from) {
    return values[from] != values[from + 1]
        && IntStream.range(from + 1, from + STRETCH)
                .map(i -> Float.floatToIntBits((float) (values[i] - values[i - 1])))
                .distinct()
                .count()
            >= DIFFERENT_STEPS;
  }

  private static Repeat whole(List<double[]> replicas, Place original, Place copy) {
    double[] one = replicas.get(original.replica());
    double[] two = replicas.get(copy.replica());
    int a = original.from();
    int b = copy.from();
    while (a > 0 && b > 0 && one[a - 1] == two[b - 1]) {
      a--;
      b--;
    }
    int length = Arrays.mismatch(one, a, one.length, two, b, two.length);
    return new Repeat(
        new Place(original.replica(), a),
        new Place(copy.replica(), b),
        length < 0 ? two.length - b : length);
  }
}
