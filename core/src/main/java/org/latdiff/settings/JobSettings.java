package org.latdiff.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Require;

/** Settings of the steps on disk that belong to no one algorithm. */
public final class JobSettings {
  /** The seed of the random numbers. */
  public static final Setting<Long> SEED =
      Setting.of("seed", Long.class, Long::valueOf, "Seed of the random numbers (default: 1).")
          .usually(1L);

  /** Whether an ensemble keeps observables, S and log q in place of its fields. */
  public static final Setting<Boolean> NO_FIELDS =
      Setting.flag("no-fields", "Keep only observables and weights.");

  /** Whether a scan runs only the chains at each point, and reweights between those. */
  public static final Setting<Boolean> NO_MODEL =
      Setting.flag("no-model", "Run only chains at each point: faster, but without log Z itself.");

  /** The one shard of an ensemble to make, such as {@code 0/4}. */
  public static final Setting<String> SHARD =
      Setting.text("shard", "I/N: make only part I of N, counted from 0; merge joins them.");

  /** Whether the shards that a cluster wrote are left apart. */
  public static final Setting<Boolean> KEEP_PARTS =
      Setting.flag("keep-parts", "On a cluster: leave the parts as the executors wrote them.");

  /** A model to train further: its file, or the name of a shipped one. */
  public static final Setting<Path> FROM =
      Setting.path("from", "Start from this model of the same theory.");

  /** Whether a run trains a new model where a shipped range would serve. */
  public static final Setting<Boolean> FRESH =
      Setting.flag("fresh", "Train a new model, even if a shipped range covers the theory.");

  /**
   * The couplings over which a run trains one model: the two limits of each, or all the values at
   * which to make ensembles. It is written as {@code kappa=0.4,0.68}.
   */
  public static final Setting<Map<String, List<Double>>> RANGE =
      Setting.<Map<String, List<Double>>>of(
              "range",
              Map.class,
              JobSettings::range,
              "Train one model between these limits, as in kappa=0.4,0.68; may be repeated.")
          .checked((name, range) -> range.forEach(JobSettings::checkValues));

  /** The processor time of each runner in a race. */
  public static final Setting<Double> SECONDS =
      Setting.real("seconds", "Processor time of each runner (default: 20).")
          .checked(Require::positive)
          .usually(20.0);

  static final List<Setting<?>> OF_ENSEMBLES = List.of(NO_FIELDS, SHARD, KEEP_PARTS, SEED);

  private JobSettings() {}

  private static Map<String, List<Double>> range(String text) {
    String[] sides = text.split("=", 2);
    if (sides.length < 2) {
      throw new BadInputException(
          "cannot read `range` " + text + "; give a coupling and its limits, as in kappa=0.4,0.68");
    }
    Setting<Double> value = Setting.real("range", "");
    return Map.of(sides[0], Stream.of(sides[1].split("[,:]", -1)).map(value::parse).toList());
  }

  private static void checkValues(String name, List<Double> values) {
    values.forEach(value -> Require.finite(name, value));
    if (values.stream().map(value -> value + 0.0).distinct().count() < Math.max(2, values.size())) {
      throw new BadInputException(
          "the range of " + name + " is " + values + "; give two or more different values");
    }
  }
}
