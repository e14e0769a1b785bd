package org.latdiff.diffusion.internal;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.latdiff.score.internal.Architecture;
import org.latdiff.score.internal.LocalArchitecture;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;

/** What the user fixed about a new model. Whatever is null takes the default for the theory. */
public record Design(
    @Nullable Net net, @Nullable Integer width, @Nullable Integer depth, @Nullable Noise noise) {
  /** Nothing fixed. */
  public static final Design USUAL = new Design(null, null, null, null);

  /** The families of networks. */
  public enum Net {
    /** Residual layers on nearest neighbours. */
    LOCAL
  }

  /** The local network at this size. */
  public static Design local(int width, int depth) {
    return new Design(Net.LOCAL, width, depth, null);
  }

  /** This design with every default written out. */
  Design resolvedFor(Theory theory) {
    LocalArchitecture local = (LocalArchitecture) architectureFor(theory);
    return new Design(Net.LOCAL, local.width(), local.depth(), noiseFor(theory));
  }

  /** The noise for a theory, or a refusal. */
  public Noise noiseFor(Theory theory) {
    Noise chosen = Objects.requireNonNullElse(noise, Noise.usualFor(theory));
    chosen.checkSuits(theory);
    return chosen;
  }

  /** The network for a theory, or a refusal. */
  public Architecture architectureFor(Theory theory) {
    boolean odd = theory.symmetries().contains(Symmetry.SIGN_FLIP);
    return LocalArchitecture.of(noiseFor(theory).domain(), theory.lattice(), odd, width, depth);
  }
}
