package org.latdiff.diffusion.internal;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.internal.network.score.Architecture;
import org.latdiff.internal.network.score.FieldView;
import org.latdiff.internal.network.score.LocalArchitecture;
import org.latdiff.internal.network.score.MlpArchitecture;
import org.latdiff.internal.network.score.UNetArchitecture;
import org.latdiff.internal.util.Require;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;

/**
 * What the user fixed about a new model. Whatever is null takes the default for the theory and the
 * network. A setting that the chosen network or noise does not have is refused.
 *
 * @param widths of a U-Net's levels
 * @param fourierScale the spread of the frequencies that embed time, in a U-Net or an MLP
 * @param sigma of VE noise
 * @param gamma of VP noise
 */
public record Design(
    @Nullable Net net,
    @Nullable Equivariance symmetry,
    @Nullable Integer width,
    @Nullable Integer depth,
    @Nullable Integer siteLayers,
    @Nullable List<Integer> widths,
    @Nullable Double fourierScale,
    @Nullable Noise noise,
    @Nullable Double sigma,
    @Nullable Double gamma) {

  /** Nothing fixed. */
  public static final Design USUAL =
      new Design(null, null, null, null, null, null, null, null, null, null);

  /** The families of networks. */
  public enum Net {
    /** Residual layers on nearest neighbours. */
    LOCAL,
    /** The paper's U-Net. */
    UNET,
    /** The paper's multilayer perceptron. */
    MLP
  }

  /** The paper's four variants: with or without the sign flip, and with or without translations. */
  public enum Equivariance {
    NONE,
    Z2,
    T,
    Z2T;

    /** Whether the network is odd. */
    public boolean isOdd() {
      return this == Z2 || this == Z2T;
    }

    /** Whether it treats the lattice as periodic. */
    public boolean isPeriodic() {
      return this == T || this == Z2T;
    }
  }

  /** The local network at this size. */
  public static Design local(int width, int depth) {
    return new Design(Net.LOCAL, null, width, depth, null, null, null, null, null, null);
  }

  /** This design with another noise, at its usual strength. */
  public Design withNoise(Noise newNoise) {
    return new Design(
        net, symmetry, width, depth, siteLayers, widths, fourierScale, newNoise, null, null);
  }

  /** This design with every default written out. */
  Design resolvedFor(Theory theory) {
    Architecture built = architectureFor(theory);
    Integer newWidth = null;
    Integer newDepth = null;
    if (built instanceof LocalArchitecture local) {
      newWidth = local.width();
      newDepth = local.depth();
    } else if (built instanceof MlpArchitecture mlp) {
      newWidth = mlp.width();
      newDepth = mlp.depth();
    }
    Noise chosen = noiseFor(theory);
    return new Design(
        netFor(theory),
        symmetryFor(theory),
        newWidth,
        newDepth,
        built instanceof LocalArchitecture local ? local.siteLayers() : null,
        built instanceof UNetArchitecture unet ? unet.widths() : null,
        built instanceof LocalArchitecture ? null : fourierScaleOrUsual(),
        chosen,
        chosen == Noise.VE ? strengthFor(theory) : null,
        chosen == Noise.VP ? strengthFor(theory) : null);
  }

  private Net netFor(Theory theory) {
    return Objects.requireNonNullElse(net, theory.lattice().dimension() == 0 ? Net.MLP : Net.LOCAL);
  }

  /**
   * By default all that the network can have; but the paper's gauge U-Net is not antisymmetrised.
   */
  private Equivariance symmetryFor(Theory theory) {
    boolean even = theory.symmetries().contains(Symmetry.SIGN_FLIP);
    Equivariance usual =
        switch (netFor(theory)) {
          case LOCAL -> even ? Equivariance.Z2T : Equivariance.T;
          case UNET -> even && !Spaces.of(theory).isOnLinks() ? Equivariance.Z2T : Equivariance.T;
          case MLP -> even ? Equivariance.Z2 : Equivariance.NONE;
        };
    Equivariance chosen = Objects.requireNonNullElse(symmetry, usual);
    if (netFor(theory) != Net.UNET && chosen.isPeriodic() != usual.isPeriodic()) {
      throw new BadInputException(
          usual.isPeriodic()
              ? "the local network always commutes with translations; give symmetry t or z2t, or"
                  + " use `net` unet"
              : "an MLP never commutes with translations; give symmetry none or z2, or use `net`"
                  + " unet");
    }
    return chosen;
  }

  /** The paper's networks default to the paper's noise. */
  public Noise noiseFor(Theory theory) {
    Noise ours =
        Noise.SHAPED.suits(theory)
            ? Noise.SHAPED
            : Spaces.of(theory).isCompact() ? Noise.PLAIN : Noise.COSINE;
    return Objects.requireNonNullElse(noise, netFor(theory) == Net.LOCAL ? ours : Noise.VE);
  }

  public double strengthFor(Theory theory) {
    Noise chosen = noiseFor(theory);
    Require.absentUnless(chosen == Noise.VE, sigma, "sigma", "`noise` ve");
    Require.absentUnless(chosen == Noise.VP, gamma, "gamma", "`noise` vp");
    if (sigma != null && !(sigma > 1 && sigma <= 1e6)) {
      throw new BadInputException("sigma is " + sigma + "; give a number above 1, up to 1e6");
    }
    if (gamma != null && !(gamma > 0 && gamma <= 15)) {
      throw new BadInputException("gamma is " + gamma + "; give a number above 0, up to 15");
    }
    double usual = NoiseProcess.usualStrength(chosen, chosen.chart(theory).view());
    return sigma != null ? sigma : Objects.requireNonNullElse(gamma, usual);
  }

  private double fourierScaleOrUsual() {
    return Objects.requireNonNullElse(fourierScale, 1.0);
  }

  /** The network for a theory, or a refusal. */
  public Architecture architectureFor(Theory theory) {
    Net chosen = netFor(theory);
    Require.absentUnless(chosen == Net.LOCAL, siteLayers, "site-layers", "`net` local");
    Require.absentUnless(chosen == Net.UNET, widths, "widths", "`net` unet");
    Require.absentUnless(
        chosen != Net.UNET, width, "width", "`net` local or mlp (a U-Net has `widths`)");
    Require.absentUnless(
        chosen != Net.UNET, depth, "depth", "`net` local or mlp (a U-Net has `widths`)");
    Require.absentUnless(chosen != Net.LOCAL, fourierScale, "fourier-scale", "`net` unet or mlp");
    Lattice lattice = theory.lattice();
    FieldView view = noiseFor(theory).chart(theory).view();
    Equivariance has = symmetryFor(theory);
    return switch (chosen) {
      case LOCAL -> LocalArchitecture.of(view, lattice, has.isOdd(), width, depth, siteLayers);
      case UNET ->
          UNetArchitecture.of(
              lattice, widths, has.isOdd(), has.isPeriodic(), fourierScaleOrUsual());
      case MLP -> MlpArchitecture.of(lattice, width, depth, has.isOdd(), fourierScaleOrUsual());
    };
  }
}
