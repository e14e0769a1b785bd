package org.latdiff.internal.theories.u1;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.diffusion.internal.Chart;
import org.latdiff.internal.space.Curl;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Sectors;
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

  @Override
  public Map<String, String> help() {
    return Map.of("beta", "the inverse coupling", "noise", "shaped is the default");
  }

  @Override
  public List<String> presets() {
    return List.of("u1-8", "u1-16");
  }

  @Override
  public Optional<Sectors> sectors(Theory theory) {
    return Optional.of(new ChargeSectors(theory));
  }

  @Override
  public String misfits() {
    return "units (`units` pi or turns), swapped axes (`direction-axis`, `swap-directions`), or"
        + " another action";
  }

  @Override
  public List<Observable> plotted(Theory theory, boolean fieldsAtHand) {
    return List.of(U1.TOPOLOGICAL_CHARGE, U1.PLAQUETTE);
  }

  @Override
  public Picture picture(Theory theory, double[] links) {
    return new Picture("plaquette angle", Curl.of(theory.lattice(), links));
  }
}
