package org.latdiff.diffusion.internal;

import java.util.Arrays;
import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.internal.network.score.StandardView;
import org.latdiff.internal.util.Text;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;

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

  /** The variables that it acts in, or a refusal if it cannot act on this theory's fields. */
  public Chart chart(Theory theory) {
    if (!suits(theory)) {
      List<String> others =
          Arrays.stream(values()).filter(n -> n.suits(theory)).map(Text::word).toList();
      throw new BadInputException(
          Text.format(
              "%s noise does not act on the fields of %s, which are %s; use one of %s",
              Text.word(this),
              theory.name(),
              Spaces.of(theory).isCompact() ? "angles" : "real",
              String.join(", ", others)));
    }
    return this == SHAPED
        ? ((Chart.Shaped) Theories.pluginOf(theory)).shaped(theory)
        : new Chart.Direct(theory, StandardView.of(theory));
  }

  boolean suits(Theory theory) {
    return switch (this) {
      case COSINE, VP -> !Spaces.of(theory).isCompact();
      case SHAPED -> Theories.pluginOf(theory) instanceof Chart.Shaped;
      case PLAIN -> Spaces.of(theory).isCompact();
      case VE -> true;
    };
  }
}
