package org.latdiff.diffusion.internal.training;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.List;
import java.util.stream.Stream;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.range.Span;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.spins.CavityRounds;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Equivariance;
import org.latdiff.settings.TrainingSettings.Net;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.settings.TrainingSettings.Objective;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.Torus;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.spins.Spins;

/** Chooses a model's {@link Recipe} and noise, and has the defaults that all recipes share. */
public final class Design {
  /** The settings that choose the network and the noise, which a model keeps for good. */
  public static final List<Setting<?>> OF_MODEL =
      List.of(
          TrainingSettings.NET,
          TrainingSettings.SYMMETRY,
          TrainingSettings.WIDTH,
          TrainingSettings.DEPTH,
          TrainingSettings.SITE_LAYERS,
          TrainingSettings.CHANNELS,
          TrainingSettings.WIDTHS,
          TrainingSettings.FOURIER_SCALE,
          TrainingSettings.NOISE,
          TrainingSettings.SIGMA,
          TrainingSettings.GAMMA);

  private Design() {}

  /** The settings of a new model with its defaults written out, or a refusal. */
  public static Settings complete(Settings given, Theory theory) {
    Defaults all = new Defaults(given);
    Architecture architecture = architecture(all, theory);
    return completeFor(architecture, all.settings(), theory);
  }

  /** Makes the network, and fills in the settings that choose it and its noise. */
  static Architecture architecture(Defaults all, Theory theory) {
    Settings given = all.settings();
    Net net = all.fill(TrainingSettings.NET, usualNet(given, theory));
    Recipe recipe = Recipe.valueOf(net.name());
    Noise noise =
        all.fill(
            TrainingSettings.NOISE,
            NoiseProcess.usualFor(theory) == Noise.HEAT_KERNEL
                ? Noise.HEAT_KERNEL
                : recipe.noise(theory));
    checkSuits(net, noise, theory);
    FieldView view = NoiseProcess.chart(noise, theory).view();
    double strength = NoiseProcess.usualStrength(noise, view);
    all.fillIf(noise == Noise.VE, TrainingSettings.SIGMA, strength, "`noise` ve");
    all.fillIf(noise == Noise.VP, TrainingSettings.GAMMA, strength, "`noise` vp");
    Defaults.refuseUnless(net == Net.LOCAL, given, TrainingSettings.SITE_LAYERS, "`net` local");
    Defaults.refuseUnless(net == Net.UNET, given, TrainingSettings.WIDTHS, "`net` unet");
    Defaults.refuseUnless(
        net != Net.UNET,
        given,
        TrainingSettings.WIDTH,
        "`net` local or mlp (a U-Net has `widths`)");
    Defaults.refuseUnless(
        net == Net.STAPLE || net == Net.CAVITY,
        given,
        TrainingSettings.CHANNELS,
        "`net` staple or cavity");
    Defaults.refuseUnless(
        net == Net.UNET || net == Net.MLP,
        given,
        TrainingSettings.FOURIER_SCALE,
        "`net` unet or mlp");
    Architecture architecture = recipe.design(all, theory, view);
    architecture.checkTrainsOn(theory.lattice());
    return architecture;
  }

  /** The same for a span, whose network must reach across the largest of its lattices. */
  static Architecture architecture(Defaults all, Theory home, Span span) {
    Lattice largest = span.lattices().get(span.lattices().size() - 1);
    return architecture(all, span.isPoint() ? home : home.on(largest));
  }

  private static Net usualNet(Settings given, Theory theory) {
    boolean heat =
        given.find(TrainingSettings.NOISE).orElse(NoiseProcess.usualFor(theory))
            == Noise.HEAT_KERNEL;
    boolean angles = Spaces.of(theory) instanceof Torus.Sites;
    if (theory.geometry().hasComponents() || (angles && heat)) {
      return Net.CAVITY;
    }
    if (heat || theory.lattice().dimension() == 0) {
      return heat ? Net.STAPLE : Net.MLP;
    }
    return angles && !asksForLayers(given) ? Net.CAVITY : Net.LOCAL;
  }

  /**
   * Whether some settings have a meaning for the local network, and none for the cavity network.
   */
  private static boolean asksForLayers(Settings given) {
    return Stream.of(
                TrainingSettings.NOISE,
                TrainingSettings.SYMMETRY,
                TrainingSettings.SITE_LAYERS,
                TrainingSettings.C0)
            .anyMatch(given::has)
        || given.find(TrainingSettings.LOSS).orElse(null) == Objective.DENOISING
        || given.find(TrainingSettings.DEPTH).orElse(0) > CavityRounds.MOST_ROUNDS;
  }

  private static void checkSuits(Net net, Noise noise, Theory theory) {
    FieldSpace space = Spaces.of(theory);
    boolean heat = noise == Noise.HEAT_KERNEL;
    if (Spins.suits(space) && net != Net.STAPLE) {
      Recipe.require(
          (net == Net.CAVITY) == (heat || theory.geometry().hasComponents()),
          "vectors have only the cavity network, and on angles it and heat-kernel noise go only"
              + " with each other; leave out `net` or `noise`");
      return;
    }
    Recipe.require(
        net != Net.CAVITY,
        "the cavity network is for vectors, unit vectors and angles on sites; leave out `net`");
    Recipe.require(!Spins.suits(space), "the staple network is for links; leave out `net`");
    Recipe.require(
        (net == Net.STAPLE) == heat,
        "the staple network and heat-kernel noise go only with each other, and are all that links"
            + " have beyond U(1) in two dimensions; leave out `net` or `noise`");
  }

  /** Whether a network with these symmetries is odd. */
  public static boolean isOdd(Equivariance symmetry) {
    return Recipe.isOdd(symmetry);
  }

  /** The settings of the loss and its descent written out, for a network that is settled. */
  public static Settings completeFor(Architecture architecture, Settings given, Theory theory) {
    Recipe.require(
        !given.has(TrainingSettings.UPDATES) || !given.has(TrainingSettings.MINUTES),
        "updates and minutes are both set; give one of them");
    Defaults all = new Defaults(given);
    if (!Description.of(theory).hasAction()) {
      Recipe.require(
          all.fill(TrainingSettings.POLISH, 0.0) == 0,
          "polishing needs the action, which lies outside latdiff; leave out `polish`");
      all.fill(TrainingSettings.OPTIMISER, TrainingSettings.Optimiser.SOAP);
    }
    Recipe.of(architecture).fillTraining(all, architecture);
    boolean denoising = all.fill(TrainingSettings.LOSS, Objective.DENOISING) == Objective.DENOISING;
    all.fillIf(denoising, TrainingSettings.C0, 0.1, "`loss` denoising");
    Defaults.refuseUnless(denoising, given, TrainingSettings.FORCE_BATCH, "`loss` denoising");
    if (!given.has(TrainingSettings.MINUTES)) {
      all.fill(TrainingSettings.UPDATES, 20_000);
    }
    // About 2048 sites, and enough blocks of lanes for two threads.
    int twoBlocks = 2 * LANES / architecture.passes();
    all.fill(
        TrainingSettings.BATCH,
        Math.max(twoBlocks, Math.min(256, 2048 / theory.lattice().volume())));
    all.fill(TrainingSettings.LEARNING_RATE, 0.01);
    return all.settings();
  }

  /** The same for a span. A batch of a range has twice the blocks, so as to see more couplings. */
  static Settings completeFor(Architecture architecture, Settings given, Theory home, Span span) {
    Settings all = completeFor(architecture, given, home);
    return span.isPoint() || given.has(TrainingSettings.BATCH)
        ? all
        : all.with(TrainingSettings.BATCH, 2 * all.get(TrainingSettings.BATCH));
  }
}
