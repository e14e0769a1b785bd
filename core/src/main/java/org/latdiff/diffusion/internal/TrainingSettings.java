package org.latdiff.diffusion.internal;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Require;
import org.latdiff.score.internal.Architecture;
import org.latdiff.theory.Theory;

/**
 * What the user fixed about training. Whatever is null takes its default.
 *
 * @param batch fields in an update, rounded up to whole blocks of lanes
 * @param learningRate Adam's peak rate
 */
public record TrainingSettings(
    Design design,
    @Nullable Integer updates,
    @Nullable Double minutes,
    @Nullable Integer batch,
    @Nullable Double learningRate) {

  /** Nothing fixed. */
  public static final TrainingSettings USUAL =
      new TrainingSettings(Design.USUAL, null, null, null, null);

  /** Refuses values out of range. */
  public TrainingSettings {
    if (updates != null && minutes != null) {
      throw new BadInputException("updates and minutes are both set; give one of them");
    }
    if (updates != null) {
      Require.positive("updates", updates);
    }
    if (minutes != null) {
      Require.positive("minutes", minutes);
    }
    if (batch != null) {
      Require.inRange("batch", batch, 1, 65_536);
    }
    if (learningRate != null) {
      Require.positive("learning-rate", learningRate);
    }
  }

  /** These settings with every default written out. */
  public TrainingSettings resolvedFor(Theory theory) {
    return new TrainingSettings(
        design.resolvedFor(theory),
        minutes != null ? null : updatesOrUsual(),
        minutes,
        batchFor(theory),
        rateFor(design.architectureFor(theory)));
  }

  int updatesOrUsual() {
    return Objects.requireNonNullElse(updates, 20_000);
  }

  /** By default about 2048 sites, and enough blocks for two threads. */
  int batchFor(Theory theory) {
    return Objects.requireNonNullElse(
        batch, Math.max(32, Math.min(128, 2048 / theory.lattice().volume())));
  }

  double rateFor(Architecture architecture) {
    return Objects.requireNonNullElse(learningRate, architecture.usualLearningRate());
  }

  /** These settings with another budget. */
  public TrainingSettings withBudget(@Nullable Integer newUpdates, @Nullable Double newMinutes) {
    return new TrainingSettings(design, newUpdates, newMinutes, batch, learningRate);
  }

  /** These settings for another kind of model. */
  public TrainingSettings withDesign(Design newDesign) {
    return new TrainingSettings(newDesign, updates, minutes, batch, learningRate);
  }
}
