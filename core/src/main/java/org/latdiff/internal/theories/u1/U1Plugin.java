package org.latdiff.internal.theories.u1;

import com.google.auto.service.AutoService;
import org.latdiff.diffusion.internal.Chart;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.TheoryPlugin;

/** Plugs U(1) into the machinery. */
@AutoService(TheoryPlugin.class)
public final class U1Plugin implements TheoryPlugin, Chart.Shaped {
  /** For the service loader. */
  public U1Plugin() {}

  @Override
  public Theory example() {
    return U1.of(Lattice.of(2, 2), 1);
  }

  @Override
  public Chart shaped(Theory theory) {
    return new PlaquetteChart((U1) theory);
  }
}
