package org.latdiff.diffusion.internal;

import java.util.Arrays;
import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.internal.network.score.Domain;
import org.latdiff.internal.util.Text;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;

/** The noise processes. Time runs from 0, the theory, to 1, the prior. */
public enum Noise {
  /** x = cos α · x₀ + sin α · ε with α from 0 to π/2, which ends exactly at the prior. */
  COSINE,

  /** Variance expanding: dφ = σ^t dW, wrapped if the field is an angle. */
  VE,

  /** Variance preserving: dx = −γ x dt + √2γ dW. */
  VP,

  /** Wrapped normal noise that is white on the plaquettes. */
  SHAPED,

  /** Wrapped normal noise that is white on the angles themselves: links, or spins. */
  PLAIN;

  /** The coordinates that it acts in, or a refusal if it cannot act on this theory's fields. */
  public Domain domain(Theory theory) {
    if (theory.geometry() == Geometry.ANGLE_LINKS
        && !(theory.lattice().dimension() == 2 && theory.symmetries().contains(Symmetry.GAUGE))) {
      throw new BadInputException(
          "a model of links needs two dimensions and gauge symmetry, and "
              + theory.name()
              + " lacks one; use HMC alone");
    }
    if (!suits(theory)) {
      List<String> others =
          Arrays.stream(values()).filter(n -> n.suits(theory)).map(Text::word).toList();
      throw new BadInputException(
          Text.format(
              "%s noise does not act on the fields of %s, which are %s; use one of %s",
              Text.word(this),
              theory.name(),
              theory.geometry().isCircle() ? "angles" : "real",
              String.join(", ", others)));
    }
    if (!theory.geometry().isCircle()) {
      return Domain.REAL_SITES;
    }
    if (theory.geometry() == Geometry.ANGLE_SITES) {
      return theory.symmetries().contains(Symmetry.GLOBAL_ROTATION)
              && theory.lattice().dimension() > 0
          ? Domain.RELATIVE_ANGLES
          : Domain.ANGLES;
    }
    return this == SHAPED ? Domain.PLAQUETTES : Domain.LINKS;
  }

  private boolean suits(Theory theory) {
    return switch (this) {
      case COSINE, VP -> !theory.geometry().isCircle();
      case SHAPED -> theory instanceof U1;
      case PLAIN -> theory.geometry().isCircle();
      case VE -> true;
    };
  }
}
