package org.latdiff.internal.theories.phi4;

import com.google.auto.service.AutoService;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.TheoryPlugin;

/** Plugs φ⁴ into the machinery. */
@AutoService(TheoryPlugin.class)
public final class Phi4Plugin implements TheoryPlugin {
  /** For the service loader. */
  public Phi4Plugin() {}

  @Override
  public Theory example() {
    return Phi4.of(Lattice.of(1), 0, 1);
  }
}
