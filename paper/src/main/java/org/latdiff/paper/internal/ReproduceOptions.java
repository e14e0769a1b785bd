package org.latdiff.paper.internal;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Net;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.settings.TrainingSettings.Objective;
import org.latdiff.util.internal.Require;
import picocli.CommandLine.Option;

/** The flags of {@code reproduce} that set its budget, or change one of the paper's settings. */
public final class ReproduceOptions {
  private static final double USUAL_MINUTES = 10;

  /** Telling where noise has wound a plaquette takes many steps, and few channels. */
  private static final int GAUGE_DEPTH = 6;

  @Option(
      names = "--minutes",
      paramLabel = "M",
      description = "Budget of the whole command, roughly (default: 10).")
  private @Nullable Double minutes;

  @Option(
      names = "--paper",
      description = "The paper's epochs, batches, rates and draws: days for all.")
  boolean paper;

  @Option(
      names = "--updates",
      paramLabel = "N",
      description = "Updates of each model; a quarter on 16x16 links (default: from the budget).")
  @Nullable Integer updates;

  @Option(
      names = "-n",
      paramLabel = "N",
      description = "Draws from each model (default: from the budget).")
  @Nullable Integer draws;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Euler steps; RK4 takes a quarter (default: from the budget).")
  @Nullable Integer steps;

  @Option(
      names = "--probes",
      paramLabel = "N",
      description = "Hutchinson probes; 0 is the exact trace (default: from the budget).")
  @Nullable Integer probes;

  @Option(
      names = "--widths",
      paramLabel = "N,N",
      split = ",",
      description = "Channels of the U-Net's levels (default: 16,32; 12,8 for U(1)).")
  private @Nullable List<Integer> widths;

  @Option(
      names = "--c0",
      paramLabel = "X",
      description = "Weight of the force term, where it is on (default: 0.1; 0.005 for U(1)).")
  private @Nullable Double c0;

  @Option(
      names = "--sigma",
      paramLabel = "X",
      description = "Sigma of the VE noise (default: by theory and lattice).")
  @Nullable Double sigma;

  double minutes() {
    return Require.positive("minutes", Objects.requireNonNullElse(minutes, USUAL_MINUTES));
  }

  private List<Integer> widths(Recipe recipe) {
    return Objects.requireNonNullElse(widths, recipe.isGauge() ? List.of(12, 8) : List.of(16, 32));
  }

  String widths(Recipe recipe, String separator) {
    return widths(recipe).stream().map(Object::toString).collect(Collectors.joining(separator));
  }

  void check() {
    if (paper && minutes != null) {
      throw new BadInputException("paper and minutes are both set; give one of them");
    }
    minutes();
    Require.notNegative("c0", Objects.requireNonNullElse(c0, 0.0));
    Require.positive("updates", Objects.requireNonNullElse(updates, 1));
    Require.inRange("n", Objects.requireNonNullElse(draws, 32), 32, 100_000);
    Require.inRange("steps", Objects.requireNonNullElse(steps, 4), 4, 100_000);
    Require.inRange("probes", Objects.requireNonNullElse(probes, 0), 0, 10_000);
  }

  Settings design(Recipe recipe) {
    Settings design =
        Settings.NONE
            .with(TrainingSettings.NET, recipe.isToy() ? Net.MLP : Net.UNET)
            .with(TrainingSettings.SYMMETRY, recipe.symmetry())
            .with(TrainingSettings.NOISE, Noise.VE)
            .with(TrainingSettings.LOSS, Objective.DENOISING)
            .with(
                TrainingSettings.C0,
                recipe.guided()
                    ? Objects.requireNonNullElse(c0, recipe.isGauge() ? 0.005 : 0.1)
                    : 0.0);
    design = recipe.isToy() ? design : design.with(TrainingSettings.WIDTHS, widths(recipe));
    design = recipe.isGauge() ? design.with(TrainingSettings.DEPTH, GAUGE_DEPTH) : design;
    Double strength = sigma != null ? sigma : recipe.usualSigma();
    return strength == null ? design : design.with(TrainingSettings.SIGMA, strength);
  }
}
