package org.latdiff.diffusion.internal.training;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.latdiff.Progress;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;

/**
 * What a training run may spend, in updates or in seconds. It reports progress, and saves the state
 * from time to time.
 */
final class Budget {
  private static final String TASK = "training";

  private final Settings settings;
  private final Progress progress;
  private final Duration interval;
  private final Consumer<Checkpoint> checkpoints;
  private final double secondsBefore;
  private final long began = System.nanoTime();
  private double saved;

  Budget(
      Settings settings,
      double secondsBefore,
      Progress progress,
      Duration interval,
      Consumer<Checkpoint> checkpoints) {
    this.settings = settings;
    this.secondsBefore = secondsBefore;
    this.saved = secondsBefore;
    this.progress = progress;
    this.interval = interval;
    this.checkpoints = checkpoints;
  }

  private double seconds() {
    return secondsBefore + (System.nanoTime() - began) / 1e9;
  }

  private long total() {
    return settings.has(TrainingSettings.MINUTES)
        ? (long) Math.ceil(60 * settings.get(TrainingSettings.MINUTES))
        : settings.get(TrainingSettings.UPDATES);
  }

  /** The share that is spent after this many updates. Before the first, none is. */
  double spent(int updates) {
    double spent =
        settings.has(TrainingSettings.MINUTES) && updates > 0
            ? seconds() / (60 * settings.get(TrainingSettings.MINUTES))
            : updates / (double) total();
    progress.advance(TASK, (long) (Math.min(1, spent) * total()), total());
    return spent;
  }

  /** Saves a state, which is made from the seconds spent, if that is due. */
  void save(DoubleFunction<Checkpoint> state) {
    double now = seconds();
    if (now - saved >= (double) interval.toMillis() / 1000) {
      checkpoints.accept(state.apply(now));
      saved = now;
    }
  }
}
