package org.latdiff.diffusion.internal;

import java.util.Arrays;
import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Text;
import org.latdiff.score.internal.Domain;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;

/** The noise processes. Time runs from 0, the theory, to 1, the prior. */
public enum Noise {
  /** x = cos α · x₀ + sin α · ε with α from 0 to π/2, which ends exactly at the prior. */
  COSINE(Domain.REAL_SITES),

  /** Wrapped normal noise that is white on the plaquettes. */
  SHAPED(Domain.PLAQUETTES),

  /** Wrapped normal noise that is white on the links. */
  PLAIN(Domain.LINKS);

  private final Domain domain;

  Noise(Domain domain) {
    this.domain = domain;
  }

  /** The coordinates that it acts in. */
  public Domain domain() {
    return domain;
  }

  /** The default for a theory. */
  static Noise usualFor(Theory theory) {
    return theory.geometry().isCircle() ? SHAPED : COSINE;
  }

  /** Refuses a theory whose fields this noise cannot act on. */
  public void checkSuits(Theory theory) {
    if (!suits(theory)) {
      List<String> others =
          Arrays.stream(values()).filter(n -> n.suits(theory)).map(Text::word).toList();
      throw new BadInputException(
          Text.format(
              "%s noise does not act on the fields of %s; use %s",
              Text.word(this), theory.name(), String.join(" or ", others)));
    }
  }

  private boolean suits(Theory theory) {
    return domain == Domain.REAL_SITES ? !theory.geometry().isCircle() : theory instanceof U1;
  }
}
