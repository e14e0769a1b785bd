package org.latdiff.diffusion.internal;

import static org.latdiff.internal.kernel.Kernel.LANES;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.internal.network.score.Architecture;
import org.latdiff.internal.network.score.LocalArchitecture;
import org.latdiff.internal.util.Require;
import org.latdiff.theory.Theory;

/**
 * What the user fixed about training. Whatever is null takes its default.
 *
 * @param c0 the weight of the denoising loss's force term; giving it chooses that loss
 * @param batch fields in an update, rounded up to whole blocks of lanes
 * @param learningRate Adam's peak rate
 * @param constantRate whether the rate stays at its peak, as in the paper, or falls to zero
 */
public record TrainingSettings(
    Design design,
    @Nullable Objective loss,
    @Nullable Double c0,
    @Nullable Integer updates,
    @Nullable Double minutes,
    @Nullable Integer batch,
    @Nullable Double learningRate,
    boolean constantRate) {

  /** Nothing fixed. */
  public static final TrainingSettings USUAL =
      new TrainingSettings(Design.USUAL, null, null, null, null, null, null, false);

  /** Refuses values out of range. */
  public TrainingSettings {
    if (updates != null && minutes != null) {
      throw new BadInputException("updates and minutes are both set; give one of them");
    }
    Require.absentUnless(loss != Objective.GUIDED, c0, "c0", "`loss` denoising");
    if (c0 != null) {
      Require.notNegative("c0", c0);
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
    Architecture architecture = design.architectureFor(theory);
    return new TrainingSettings(
        design.resolvedFor(theory),
        lossFor(architecture),
        lossFor(architecture) == Objective.GUIDED ? null : c0For(architecture),
        minutes != null ? null : updatesOrUsual(),
        minutes,
        batchFor(theory, architecture),
        rateFor(architecture),
        constantRate);
  }

  /** The paper's networks default to the paper's loss. */
  public Objective lossFor(Architecture architecture) {
    boolean ours = architecture instanceof LocalArchitecture && c0 == null;
    return Objects.requireNonNullElse(loss, ours ? Objective.GUIDED : Objective.DENOISING);
  }

  public double c0For(Architecture architecture) {
    return lossFor(architecture) == Objective.GUIDED ? 0 : Objects.requireNonNullElse(c0, 0.1);
  }

  public int updatesOrUsual() {
    return Objects.requireNonNullElse(updates, 20_000);
  }

  /** By default about 2048 sites, and enough blocks for two threads. */
  public int batchFor(Theory theory, Architecture architecture) {
    int twoBlocks = 2 * LANES / architecture.passes();
    return Objects.requireNonNullElse(
        batch, Math.max(twoBlocks, Math.min(256, 2048 / theory.lattice().volume())));
  }

  public double rateFor(Architecture architecture) {
    return Objects.requireNonNullElse(learningRate, architecture.usualLearningRate());
  }

  /** These settings with another budget. */
  public TrainingSettings withBudget(@Nullable Integer newUpdates, @Nullable Double newMinutes) {
    return new TrainingSettings(
        design, loss, c0, newUpdates, newMinutes, batch, learningRate, constantRate);
  }

  /** These settings with another peak rate. */
  public TrainingSettings withLearningRate(double rate) {
    return new TrainingSettings(design, loss, c0, updates, minutes, batch, rate, constantRate);
  }

  /** These settings for another kind of model. */
  public TrainingSettings withDesign(Design newDesign) {
    return new TrainingSettings(
        newDesign, loss, c0, updates, minutes, batch, learningRate, constantRate);
  }
}
