package org.latdiff.settings;

import java.util.Arrays;
import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Require;

/**
 * The settings of a model and its training. One that the chosen network or noise lacks is refused.
 */
public final class TrainingSettings {
  /** The budget in updates, with which equal seeds give equal models. */
  public static final Setting<Integer> UPDATES =
      Setting.count(
          "updates",
          "Budget in updates; repeatable (default: 20000; 400 for staple; 1000 for cavity).");

  /** The budget in minutes. */
  public static final Setting<Double> MINUTES =
      Setting.real("minutes", "Budget in minutes, instead of updates.").checked(Require::positive);

  /**
   * The share of the budget, at its end, that descends the variance of log w on the model's own
   * draws.
   */
  public static final Setting<Double> POLISH =
      Setting.real("polish", "Share of the budget for polishing, 0 to 1 (default: by network).")
          .checked(TrainingSettings::checkShare);

  /** The family of the network. */
  public static final Setting<Net> NET =
      Setting.choice(
          "net",
          Net.class,
          "local (default), staple (default where only it fits links), cavity (default for spins),"
              + " unet, or mlp (default without a lattice).");

  /** The symmetries built into the network. */
  public static final Setting<Equivariance> SYMMETRY =
      Setting.choice("symmetry", Equivariance.class, "Built into the network: none, z2, t or z2t.");

  /** The channels of a layer. */
  public static final Setting<Integer> WIDTH =
      Setting.count("width", "local, mlp, staple and cavity: units of a layer.");

  /**
   * Layers that see neighbours, the hidden layers of an MLP, residual ones at the end of a U-Net,
   * or the rounds of staples or of messages.
   */
  public static final Setting<Integer> DEPTH =
      Setting.whole(
          "depth",
          0,
          16,
          "local and mlp: hidden layers; unet: residual layers at its end; staple and cavity:"
              + " rounds.");

  /** Further layers of the local network. */
  public static final Setting<Integer> SITE_LAYERS =
      Setting.whole("site-layers", 0, 16, "local: further layers, which see no neighbours.");

  /** The ways in which the staple network dresses each link, or the vectors in a message. */
  public static final Setting<Integer> CHANNELS =
      Setting.whole(
          "channels",
          1,
          32,
          "staple: dressed copies of each link (default: 3); cavity: vectors in a message (default:"
              + " 4).");

  /** A U-Net's channels at each resolution, from the finest. */
  public static final Setting<List<Integer>> WIDTHS =
      Setting.of(
          "widths",
          List.class,
          TrainingSettings::widths,
          "unet: channels at each resolution, such as 16,32.");

  /** The spread of the frequencies that embed time. */
  public static final Setting<Double> FOURIER_SCALE =
      Setting.real("fourier-scale", "unet and mlp: spread of the time frequencies (default: 1).");

  /** The forward process. */
  public static final Setting<Noise> NOISE =
      Setting.choice(
          "noise",
          Noise.class,
          "cosine, ve or vp for real fields; plain, shaped or ve for angles; heat-kernel for"
              + " links and spins.");

  /** The σ of variance-expanding noise. */
  public static final Setting<Double> SIGMA =
      Setting.real("sigma", "ve noise: sigma (default: 25; 8 for spins; 2.5 for links).")
          .checked((name, sigma) -> Require.above(name, sigma, 1, 1e6));

  /** The γ of variance-preserving noise. */
  public static final Setting<Double> GAMMA =
      Setting.real("gamma", "vp noise: gamma (default: pi).")
          .checked((name, gamma) -> Require.above(name, gamma, 0, 15));

  /** What training minimises. */
  public static final Setting<Objective> LOSS =
      Setting.choice(
          "loss", Objective.class, "guided (default for local), or the paper's denoising.");

  /** The weight of the denoising loss's force term. Giving it chooses that loss. */
  public static final Setting<Double> C0 =
      Setting.real("c0", "denoising loss: weight of the force term (default: 0.1).")
          .checked(Require::notNegative);

  /** Fields in an update, rounded up to a multiple of 16 or 32. */
  public static final Setting<Integer> BATCH =
      Setting.whole("batch", 1, 65_536, "Fields in an update (default: by volume).");

  /**
   * How many fields of an update enter the denoising loss's force term, which needs far fewer than
   * its noisy term.
   */
  public static final Setting<Integer> FORCE_BATCH =
      Setting.whole(
          "force-batch",
          1,
          65_536,
          "denoising loss: fields of an update in the force term (default: all).");

  /** What descends the loss. */
  public static final Setting<Optimiser> OPTIMISER =
      Setting.choice(
          "optimiser",
          Optimiser.class,
          "adam, or soap (default for cavity, and for local on real fields with the sign flip).");

  /** The optimiser's peak rate. */
  public static final Setting<Double> LEARNING_RATE =
      Setting.real("learning-rate", "The optimiser's peak rate (default: by network).")
          .checked(Require::positive);

  /** Whether the rate stays at its peak, as in the paper. */
  public static final Setting<Boolean> CONSTANT_RATE =
      Setting.flag("constant-rate", "Hold the rate, instead of lowering it to zero.");

  /** All of the above. */
  public static final List<Setting<?>> ALL =
      List.of(
          UPDATES,
          MINUTES,
          POLISH,
          NET,
          SYMMETRY,
          WIDTH,
          DEPTH,
          SITE_LAYERS,
          CHANNELS,
          WIDTHS,
          FOURIER_SCALE,
          NOISE,
          SIGMA,
          GAMMA,
          LOSS,
          C0,
          BATCH,
          FORCE_BATCH,
          OPTIMISER,
          LEARNING_RATE,
          CONSTANT_RATE);

  private TrainingSettings() {}

  /** The families of networks. */
  public enum Net {
    /** Residual layers on nearest neighbours. */
    LOCAL,
    /** The paper's U-Net. */
    UNET,
    /** The paper's multilayer perceptron. */
    MLP,
    /** Staples of dressed links, for any gauge group. */
    STAPLE,
    /** Messages between spins, for vectors, unit vectors and angles on sites. */
    CAVITY
  }

  /** The paper's four variants of a network. */
  public enum Equivariance {
    /** No symmetry. */
    NONE,
    /** Odd under the sign flip. */
    Z2,
    /** Periodic, and so equivariant under translations. */
    T,
    /** Both. */
    Z2T
  }

  /** The forward processes. Time runs from 0, the theory, to 1, the prior. */
  public enum Noise {
    /** x = cos α · x₀ + sin α · ε with α from 0 to π/2, which ends exactly at the prior. */
    COSINE,
    /** Variance expanding: dφ = σ^t dW, wrapped if the field is an angle. */
    VE,
    /** Variance preserving: dx = −γ x dt + √2γ dW. */
    VP,
    /** Wrapped normal noise that is white in variables of the theory's own, such as plaquettes. */
    SHAPED,
    /** Wrapped normal noise that is white on the angles themselves. */
    PLAIN,
    /** Brownian motion of each link or spin, which ends exactly at the uniform measure. */
    HEAT_KERNEL
  }

  /** The ways to descend a loss. */
  public enum Optimiser {
    /** Kingma and Ba's, as in the paper. */
    ADAM,
    /** Adam along the principal axes of each matrix's gradient: arXiv:2409.11321. */
    SOAP
  }

  /** The losses. */
  public enum Objective {
    /** Score matching guided by the force at every time. */
    GUIDED,
    /** Algorithm 1 of arXiv:2510.26081: denoising, and c0 times a force term at t = 0. */
    DENOISING
  }

  private static List<Integer> widths(String text) {
    if (!text.matches("[0-9]{1,9}([,/x] ?[0-9]{1,9}){0,20}")) {
      throw new BadInputException(
          "cannot read the widths '" + text + "'; join them with commas, as in 16,32");
    }
    return Arrays.stream(text.split("[,/x] ?", -1)).map(Integer::valueOf).toList();
  }

  private static void checkShare(String name, double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new BadInputException(
          name + " is " + share + "; give a share of the budget, from 0 to 1");
    }
  }
}
