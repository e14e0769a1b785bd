package org.latdiff.theories.internal.u1;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.diffusion.internal.Chart;
import org.latdiff.diffusion.internal.PlaquetteChart;
import org.latdiff.diffusion.internal.planar.PlaquetteView;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.BuiltIn;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.theory.internal.gauge.ChargeSectors;
import org.latdiff.theory.internal.gauge.FluxShift;
import org.latdiff.theory.internal.gauge.GaugePlugin;
import org.latdiff.theory.internal.gauge.PlanarAngles;
import org.latdiff.theory.internal.gauge.U1Solution;
import org.latdiff.theory.internal.update.Update;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Sums;

/** Plugs U(1) into the machinery. */
@AutoService(BuiltIn.class)
public final class U1Plugin implements GaugePlugin, Chart.Shaped {
  /** For the service loader. */
  public U1Plugin() {}

  @Override
  public Theory example() {
    return U1.of(Lattice.of(2, 2), 1);
  }

  @Override
  public Chart shaped(Theory theory) {
    return new PlaquetteChart(
        theory,
        new PlaquetteView(),
        (links, plaquettes, force) -> {
          Angles.sines(plaquettes, force);
          Sums.scale(-((U1) theory).beta(), force, force);
        });
  }

  @Override
  public Map<String, String> help() {
    return Map.of(
        "beta", "the inverse coupling", "noise", "shaped is the default in two dimensions");
  }

  @Override
  public List<String> presets() {
    return List.of("u1-8", "u1-16");
  }

  @Override
  public Optional<Sectors> sectors(Theory theory) {
    double beta = ((U1) theory).beta();
    Lattice lattice = theory.lattice();
    return Optional.of(
        PlanarAngles.suits(theory)
            ? new ChargeSectors(
                theory, () -> new U1Solution(beta, lattice.volume()).meanSquareCharge())
            : new FluxSectors(new FluxShift(lattice, beta)));
  }

  /** In two dimensions HMC with instanton shifts is as good, and moves between sectors. */
  @Override
  public Optional<Update> update(Theory theory) {
    return PlanarAngles.suits(theory) ? Optional.empty() : GaugePlugin.super.update(theory);
  }

  @Override
  public List<Observable> monitored(Theory theory) {
    return PlanarAngles.suits(theory)
        ? PlanarAngles.ofPlaquettes(theory.lattice())
        : GaugePlugin.super.monitored(theory);
  }

  @Override
  public String misfits() {
    return "units (`units` pi or turns), swapped axes (`direction-axis`, `swap-directions`,"
        + " `site-order`), or another action";
  }
}
