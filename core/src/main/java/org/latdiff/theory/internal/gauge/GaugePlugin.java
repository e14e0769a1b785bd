package org.latdiff.theory.internal.gauge;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.theory.internal.update.Update;

/** What the plugins of gauge theories share. The defaults suit Wilson's action alone. */
public interface GaugePlugin extends TheoryPlugin {
  /** Wilson's action on a theory's links, at its β. */
  static WilsonAction wilsonAction(Theory theory) {
    double beta = Theories.coupling(theory.couplings(), "beta");
    return new WilsonAction((GaugeLinks) Spaces.of(theory), beta);
  }

  @Override
  default Optional<Update> update(Theory theory) {
    return Optional.of(new HeatBath(wilsonAction(theory)));
  }

  /** The most local and the least local. */
  @Override
  default List<Observable> monitored(Theory theory) {
    return List.of(
        GaugeObservables.PLAQUETTE,
        GaugeObservables.POLYAKOV_LOOP,
        GaugeObservables.POLYAKOV_SUSCEPTIBILITY);
  }

  /** Heads see a few links, so they can do little for a loop that is larger than these. */
  @Override
  default List<Observable> improved(Theory theory) {
    List<String> names =
        List.of(GaugeObservables.PLAQUETTE.name(), GaugeObservables.loopName(2, 2));
    return theory.observables().stream().filter(each -> names.contains(each.name())).toList();
  }

  @Override
  default List<Observable> plotted(Theory theory, boolean fieldsAtHand) {
    return PlanarAngles.suits(theory)
        ? List.of(PlanarAngles.CHARGE, PlanarAngles.PLAQUETTE)
        : List.of(GaugeObservables.POLYAKOV_LOOP, GaugeObservables.PLAQUETTE);
  }

  @Override
  default Picture picture(Theory theory, double[] links) {
    return theory.geometry().isCircle()
        ? new Picture("plaquette angle", PlanarAngles.wrappedPlaquettes(theory.lattice(), links))
        : new Picture("plaquette", WilsonAction.plane((GaugeLinks) Spaces.of(theory), links, 0, 1));
  }

  /** With every coupling at 0, Z is the volume of the fields. */
  @Override
  default Optional<Solved> solvedNearby(Theory theory) {
    Map<String, Double> zeros = new TreeMap<>(theory.couplings());
    zeros.replaceAll((name, value) -> 0.0);
    double logZ = -Spaces.of(theory).logPrior(Spaces.of(theory).cold(), 1);
    return Optional.of(new Solved(theory.with(theory.lattice(), zeros), logZ));
  }
}
