package org.latdiff.cli;

import org.jspecify.annotations.Nullable;
import org.latdiff.diffusion.internal.Design;
import org.latdiff.diffusion.internal.Noise;
import org.latdiff.diffusion.internal.TrainingSettings;
import org.latdiff.internal.util.Text;
import picocli.CommandLine.Option;

/** The flags of training, and the [train] table of a settings file. */
final class TrainOptions {
  @Option(
      names = "--updates",
      paramLabel = "N",
      description = "Budget in updates; repeatable (default: 20000).")
  private @Nullable Integer updates;

  @Option(
      names = "--minutes",
      paramLabel = "M",
      description = "Budget in minutes, instead of updates.")
  private @Nullable Double minutes;

  @Option(names = "--net", paramLabel = "NAME", description = "The network: local.")
  private @Nullable String net;

  @Option(names = "--width", paramLabel = "N", description = "Channels at each site (default: 24).")
  private @Nullable Integer width;

  @Option(
      names = "--depth",
      paramLabel = "N",
      description = "Residual layers (default: 3 for phi4, 1 for u1).")
  private @Nullable Integer depth;

  @Option(
      names = "--noise",
      paramLabel = "NAME",
      description = "cosine for real fields; shaped (default) or plain for u1.")
  private @Nullable String noise;

  @Option(
      names = "--batch",
      paramLabel = "N",
      description = "Fields in an update (default: by volume).")
  private @Nullable Integer batch;

  @Option(
      names = "--learning-rate",
      paramLabel = "X",
      description = "Adam's peak rate (default: by network).")
  private @Nullable Double learningRate;

  TrainingSettings settings() {
    Design design =
        new Design(
            net == null ? null : Text.choice("net", net, Design.Net.class),
            width,
            depth,
            noise == null ? null : Text.choice("noise", noise, Noise.class));
    return new TrainingSettings(design, updates, minutes, batch, learningRate);
  }

  /** Replaces the budget, unless neither form of it is given. */
  void overrideBudget(@Nullable Integer newUpdates, @Nullable Double newMinutes) {
    if (newUpdates != null || newMinutes != null) {
      updates = newUpdates;
      minutes = newMinutes;
    }
  }
}
