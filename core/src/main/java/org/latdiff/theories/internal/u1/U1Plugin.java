package org.latdiff.theories.internal.u1;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.diffusion.internal.Chart;
import org.latdiff.diffusion.internal.PlaquetteChart;
import org.latdiff.diffusion.internal.planar.PlaquetteView;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Torus;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.BuiltIn;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.theory.internal.Update;
import org.latdiff.theory.internal.gauge.ChargeSectors;
import org.latdiff.theory.internal.gauge.GaugeObservables;
import org.latdiff.theory.internal.gauge.HeatBath;
import org.latdiff.theory.internal.gauge.PlanarAngles;
import org.latdiff.theory.internal.gauge.WilsonAction;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Sums;

/** Plugs U(1) into the machinery. */
@AutoService(BuiltIn.class)
public final class U1Plugin implements TheoryPlugin, Chart.Shaped {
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
    return isPlanar(theory)
        ? Optional.of(
            new ChargeSectors(
                theory,
                () ->
                    new U1Solution(((U1) theory).beta(), theory.lattice().volume())
                        .meanSquareCharge()))
        : Optional.empty();
  }

  /** In two dimensions HMC with instanton shifts is as good, and moves between sectors. */
  @Override
  public Optional<Update> update(Theory theory) {
    return isPlanar(theory)
        ? Optional.empty()
        : Optional.of(
            new HeatBath(
                new WilsonAction(new Torus.Links(theory.lattice()), ((U1) theory).beta())));
  }

  @Override
  public List<Observable> monitored(Theory theory) {
    return isPlanar(theory)
        ? PlanarAngles.ofPlaquettes(theory.lattice())
        : GaugeObservables.MONITORED;
  }

  private static boolean isPlanar(Theory theory) {
    return theory.lattice().dimension() == 2;
  }

  @Override
  public String misfits() {
    return "units (`units` pi or turns), swapped axes (`direction-axis`, `swap-directions`), or"
        + " another action";
  }

  @Override
  public List<Observable> plotted(Theory theory, boolean fieldsAtHand) {
    return isPlanar(theory)
        ? List.of(U1.TOPOLOGICAL_CHARGE, U1.PLAQUETTE)
        : List.of(GaugeObservables.POLYAKOV_LOOP, GaugeObservables.PLAQUETTE);
  }

  @Override
  public Picture picture(Theory theory, double[] links) {
    return new Picture("plaquette angle", PlanarAngles.wrappedPlaquettes(theory.lattice(), links));
  }

  @Override
  public Optional<Solved> solvedNearby(Theory theory) {
    return Optional.of(WilsonAction.withoutAction(theory));
  }
}
