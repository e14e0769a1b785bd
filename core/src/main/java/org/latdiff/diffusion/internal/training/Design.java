package org.latdiff.diffusion.internal.training;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.LocalArchitecture;
import org.latdiff.network.internal.score.MlpArchitecture;
import org.latdiff.network.internal.score.StapleArchitecture;
import org.latdiff.network.internal.score.UNetArchitecture;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.TrainingSettings.Equivariance;
import org.latdiff.settings.TrainingSettings.Net;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.settings.TrainingSettings.Objective;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;

/** The defaults of a model and its training, which depend on the theory and on one another. */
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

  /** One tile of the layer kernel. Polished, it gives the most effective samples a second. */
  private static final int ODD_WIDTH = 8;

  private Design() {}

  /** The settings of a new model with every default written out, or a refusal. */
  public static Settings complete(Settings given, Theory theory) {
    Defaults all = new Defaults(given);
    Lattice lattice = theory.lattice();
    boolean onGroup =
        given.find(TrainingSettings.NOISE).orElse(NoiseProcess.usualFor(theory))
            == Noise.HEAT_KERNEL;
    Net net =
        all.fill(
            TrainingSettings.NET,
            onGroup ? Net.STAPLE : lattice.dimension() == 0 ? Net.MLP : Net.LOCAL);
    // The paper's networks default to the paper's noise.
    Noise noise =
        all.fill(
            TrainingSettings.NOISE,
            net == Net.STAPLE || onGroup
                ? Noise.HEAT_KERNEL
                : net == Net.LOCAL ? NoiseProcess.usualFor(theory) : Noise.VE);
    if ((net == Net.STAPLE) != (noise == Noise.HEAT_KERNEL)) {
      throw new BadInputException(
          "the staple network and heat-kernel noise go only with each other, and are all that links"
              + " have beyond U(1) in two dimensions; leave out `net` or `noise`");
    }
    FieldView view = NoiseProcess.chart(noise, theory).view();
    double strength = NoiseProcess.usualStrength(noise, view);
    all.fillIf(noise == Noise.VE, TrainingSettings.SIGMA, strength, "`noise` ve");
    all.fillIf(noise == Noise.VP, TrainingSettings.GAMMA, strength, "`noise` vp");
    fillSymmetry(all, net, theory);
    // A network that will be polished can be much smaller.
    boolean polished =
        net == Net.LOCAL
            && !view.isPeriodic()
            && isOdd(all.settings().get(TrainingSettings.SYMMETRY))
            && Description.of(theory).hasAction();
    String notUnet = "`net` local or mlp (a U-Net has `widths`)";
    int mlpWidth = lattice.volume() == 1 ? 32 : 128;
    all.fillIf(
        net == Net.LOCAL, TrainingSettings.SITE_LAYERS, view.usualSiteLayers(), "`net` local");
    all.fillIf(
        net == Net.UNET,
        TrainingSettings.WIDTHS,
        UNetArchitecture.usualWidths(lattice),
        "`net` unet");
    all.fillIf(
        net != Net.UNET,
        TrainingSettings.WIDTH,
        net == Net.MLP ? mlpWidth : polished ? ODD_WIDTH : 16,
        notUnet);
    if (net != Net.UNET) {
      all.fill(
          TrainingSettings.DEPTH, net == Net.MLP ? 3 : polished ? 1 : view.usualDepth(lattice));
    }
    all.fillIf(net == Net.STAPLE, TrainingSettings.CHANNELS, 3, "`net` staple");
    all.fillIf(
        net == Net.UNET || net == Net.MLP,
        TrainingSettings.FOURIER_SCALE,
        1.0,
        "`net` unet or mlp");
    return completeFor(architecture(all.settings(), theory), all.settings(), theory);
  }

  /**
   * By default all that the network can have; but the paper's gauge U-Net is not antisymmetrised.
   */
  private static void fillSymmetry(Defaults all, Net net, Theory theory) {
    if (net == Net.STAPLE) {
      if (all.fill(TrainingSettings.SYMMETRY, Equivariance.Z2T) != Equivariance.Z2T) {
        throw new BadInputException(
            "the staple network has every symmetry of Wilson's action; leave out `symmetry`");
      }
      return;
    }
    boolean odd =
        theory.symmetries().contains(Symmetry.SIGN_FLIP)
            && !(net == Net.UNET && Spaces.of(theory).isOnLinks());
    Equivariance usual =
        net == Net.MLP
            ? (odd ? Equivariance.Z2 : Equivariance.NONE)
            : (odd ? Equivariance.Z2T : Equivariance.T);
    if (isPeriodic(all.fill(TrainingSettings.SYMMETRY, usual)) != isPeriodic(usual)
        && net != Net.UNET) {
      throw new BadInputException(
          net == Net.LOCAL
              ? "the local network always commutes with translations; give symmetry t or z2t, or"
                  + " use `net` unet"
              : "an MLP never commutes with translations; give symmetry none or z2, or use `net`"
                  + " unet");
    }
  }

  private static boolean isPeriodic(Equivariance symmetry) {
    return symmetry == Equivariance.T || symmetry == Equivariance.Z2T;
  }

  /** Whether a network with these symmetries is odd. */
  public static boolean isOdd(Equivariance symmetry) {
    return symmetry == Equivariance.Z2 || symmetry == Equivariance.Z2T;
  }

  /** The optimiser that was asked for, or else the one that suits a network. */
  static TrainingSettings.Optimiser optimiser(Architecture architecture, Settings settings) {
    return settings
        .find(TrainingSettings.OPTIMISER)
        .orElse(
            hasOddLayers(architecture)
                ? TrainingSettings.Optimiser.SOAP
                : TrainingSettings.Optimiser.ADAM);
  }

  /**
   * The share of the budget for polishing. For odd layers, one of its updates costs a hundred of
   * matching, and a few gain nothing.
   */
  static double polishShare(Architecture architecture, Settings settings) {
    double usual =
        settings.has(TrainingSettings.MINUTES)
            ? 0.6
            : settings.get(TrainingSettings.UPDATES) < 2000 ? 0 : 0.01;
    return settings
        .find(TrainingSettings.POLISH)
        .orElse(hasOddLayers(architecture) && !settings.has(TrainingSettings.C0) ? usual : 0);
  }

  private static boolean hasOddLayers(Architecture architecture) {
    return architecture instanceof LocalArchitecture local
        && local.parity() == LocalArchitecture.Parity.ODD_LAYERS;
  }

  /** The settings of the loss and its descent written out, for a network that is settled. */
  public static Settings completeFor(Architecture architecture, Settings given, Theory theory) {
    if (given.has(TrainingSettings.UPDATES) && given.has(TrainingSettings.MINUTES)) {
      throw new BadInputException("updates and minutes are both set; give one of them");
    }
    Defaults all = new Defaults(given);
    if (!Description.of(theory).hasAction() && all.fill(TrainingSettings.POLISH, 0.0) > 0) {
      throw new BadInputException(
          "polishing needs the action, which lies outside latdiff; leave out `polish`");
    }
    if (!Description.of(theory).hasAction()) {
      all.fill(TrainingSettings.OPTIMISER, TrainingSettings.Optimiser.SOAP);
    }
    // The paper's networks default to the paper's loss.
    boolean staples = architecture instanceof StapleArchitecture;
    boolean ours =
        (staples || architecture instanceof LocalArchitecture) && !given.has(TrainingSettings.C0);
    Objective loss = all.fill(TrainingSettings.LOSS, ours ? Objective.GUIDED : Objective.DENOISING);
    if (staples && loss != Objective.GUIDED) {
      throw new BadInputException(
          "heat-kernel noise has only the guided loss; leave out `loss` and `c0`");
    }
    all.fillIf(loss == Objective.DENOISING, TrainingSettings.C0, 0.1, "`loss` denoising");
    Defaults.refuseUnless(
        loss == Objective.DENOISING, given, TrainingSettings.FORCE_BATCH, "`loss` denoising");
    if (!given.has(TrainingSettings.MINUTES)) {
      all.fill(TrainingSettings.UPDATES, staples ? 400 : 20_000);
    }
    if (staples) {
      // An update of polishing costs ten to twenty of matching.
      all.fill(TrainingSettings.POLISH, given.has(TrainingSettings.MINUTES) ? 0.8 : 0.25);
    }
    // About 2048 sites, and enough blocks of lanes for two threads.
    int twoBlocks = 2 * LANES / architecture.passes();
    all.fill(
        TrainingSettings.BATCH,
        staples ? twoBlocks : Math.max(twoBlocks, Math.min(256, 2048 / theory.lattice().volume())));
    all.fill(TrainingSettings.LEARNING_RATE, architecture.usualLearningRate());
    return all.settings();
  }

  /** The network of complete settings. */
  public static Architecture architecture(Settings all, Theory theory) {
    Lattice lattice = theory.lattice();
    Equivariance symmetry = all.get(TrainingSettings.SYMMETRY);
    Architecture built =
        switch (all.get(TrainingSettings.NET)) {
          case LOCAL ->
              LocalArchitecture.of(
                  NoiseProcess.chart(all.get(TrainingSettings.NOISE), theory).view(),
                  lattice,
                  isOdd(symmetry),
                  all.get(TrainingSettings.WIDTH),
                  all.get(TrainingSettings.DEPTH),
                  all.get(TrainingSettings.SITE_LAYERS));
          case STAPLE ->
              new StapleArchitecture(
                  ((GaugeLinks) Spaces.of(theory)).group(),
                  lattice.dimension(),
                  all.get(TrainingSettings.DEPTH),
                  all.get(TrainingSettings.CHANNELS),
                  all.get(TrainingSettings.WIDTH));
          case UNET ->
              UNetArchitecture.of(
                  NoiseProcess.chart(all.get(TrainingSettings.NOISE), theory).view(),
                  all.get(TrainingSettings.WIDTHS),
                  all.find(TrainingSettings.DEPTH).orElse(0),
                  isOdd(symmetry),
                  isPeriodic(symmetry),
                  all.get(TrainingSettings.FOURIER_SCALE));
          case MLP ->
              MlpArchitecture.of(
                  all.get(TrainingSettings.WIDTH),
                  all.get(TrainingSettings.DEPTH),
                  isOdd(symmetry),
                  all.get(TrainingSettings.FOURIER_SCALE));
        };
    built.checkTrainsOn(lattice);
    return built;
  }
}
