package org.latdiff.settings;

import java.nio.file.Path;
import java.util.List;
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

  /** The one shard of an ensemble to make, such as {@code 0/4}. */
  public static final Setting<String> SHARD =
      Setting.text("shard", "I/N: make only part I of N, counted from 0; merge joins them.");

  /** Whether the shards that a cluster wrote are left apart. */
  public static final Setting<Boolean> KEEP_PARTS =
      Setting.flag("keep-parts", "On a cluster: leave the parts as the executors wrote them.");

  /** A model to train further: its file, or the name of a shipped one. */
  public static final Setting<Path> FROM =
      Setting.path("from", "Start from this model of the same theory.");

  /** The processor time of each runner in a race. */
  public static final Setting<Double> SECONDS =
      Setting.real("seconds", "Processor time of each runner (default: 20).")
          .checked(Require::positive)
          .usually(20.0);

  static final List<Setting<?>> OF_ENSEMBLES = List.of(NO_FIELDS, SHARD, KEEP_PARTS, SEED);

  private JobSettings() {}
}
