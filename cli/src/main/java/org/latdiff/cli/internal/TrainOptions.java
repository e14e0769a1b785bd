package org.latdiff.cli.internal;

import org.jspecify.annotations.Nullable;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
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

  @Option(
      names = "--net",
      paramLabel = "NAME",
      description = "local (default), unet, or mlp (default for the toy).")
  private @Nullable String net;

  @Option(
      names = "--symmetry",
      paramLabel = "NAME",
      description = "Built into the network: none, z2, t or z2t.")
  private @Nullable String symmetry;

  @Option(names = "--width", paramLabel = "N", description = "local and mlp: channels of a layer.")
  private @Nullable Integer width;

  @Option(names = "--depth", paramLabel = "N", description = "local and mlp: hidden layers.")
  private @Nullable Integer depth;

  @Option(
      names = "--site-layers",
      paramLabel = "N",
      description = "local: further layers, which see no neighbours.")
  private @Nullable Integer siteLayers;

  @Option(
      names = "--widths",
      paramLabel = "N,N",
      description = "unet: channels at each resolution, such as 16,32.")
  private @Nullable String widths;

  @Option(
      names = "--fourier-scale",
      paramLabel = "X",
      description = "unet and mlp: spread of the time frequencies (default: 1).")
  private @Nullable Double fourierScale;

  @Option(
      names = "--noise",
      paramLabel = "NAME",
      description = "cosine, ve or vp for real fields; shaped, plain or ve for u1.")
  private @Nullable String noise;

  @Option(
      names = "--sigma",
      paramLabel = "X",
      description = "ve noise: sigma (default: 25, or 2.5 for u1).")
  private @Nullable Double sigma;

  @Option(names = "--gamma", paramLabel = "X", description = "vp noise: gamma (default: pi).")
  private @Nullable Double gamma;

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      description = "guided (default for local), or the paper's denoising.")
  private @Nullable String loss;

  @Option(
      names = "--c0",
      paramLabel = "X",
      description = "denoising loss: weight of the force term (default: 0.1).")
  private @Nullable Double c0;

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

  @Option(names = "--constant-rate", description = "Hold the rate, instead of lowering it to zero.")
  private boolean constantRate;

  Settings settings() {
    return SettingsTable.of(this, TrainingSettings.ALL);
  }

  /** Replaces the budget, unless neither form of it is given. */
  void overrideBudget(@Nullable Integer newUpdates, @Nullable Double newMinutes) {
    if (newUpdates != null || newMinutes != null) {
      updates = newUpdates;
      minutes = newMinutes;
    }
  }
}
