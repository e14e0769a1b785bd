package org.latdiff.theories.internal.on;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Observable;
import org.latdiff.theory.On;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.BuiltIn;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.theory.internal.spins.SpinObservables;
import org.latdiff.theory.internal.update.ClusterUpdate;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.theory.internal.update.Update;

/** Plugs O(N) spins into the machinery. */
@AutoService(BuiltIn.class)
public final class OnPlugin implements TheoryPlugin {
  /** For the service loader. */
  public OnPlugin() {}

  @Override
  public Theory example() {
    return On.of(3, Lattice.of(2, 2), 1);
  }

  @Override
  public Map<String, String> help() {
    return Map.of(
        "beta", "the inverse temperature", "components", "N, which is 2 for the XY model");
  }

  @Override
  public Theory withComponents(Theory theory, Optional<Integer> components) {
    return On.of(
        components.orElseThrow(
            () ->
                new BadInputException("O(N) spins need `components`; give 2 for XY, or 3 or more")),
        theory.lattice(),
        ((On) theory).beta());
  }

  @Override
  public List<String> presets() {
    return List.of("o2-8", "o3-8", "o2-16", "o3-16");
  }

  @Override
  public Optional<Update> update(Theory theory) {
    return Optional.of(new SpinHeatBath((On) theory));
  }

  @Override
  public Optional<LaneUpdate> lanes(Theory theory) {
    return SpinSweeps.of((On) theory);
  }

  @Override
  public Optional<ClusterUpdate> clusters(Theory theory) {
    return Optional.of(new SpinClusters((VectorSites) Spaces.of(theory), ((On) theory).beta()));
  }

  @Override
  public String misfits() {
    return "a factor N or 2 in beta, swapped axes, or another action";
  }

  /** The correlation length may be lost in its noise, which is no reason to run a chain longer. */
  @Override
  public List<Observable> monitored(Theory theory) {
    return theory.observables().stream()
        .filter(observable -> !observable.name().equals(SpinObservables.CORRELATION_LENGTH))
        .toList();
  }

  @Override
  public List<Observable> plotted(Theory theory, boolean fieldsAtHand) {
    return List.of(SpinObservables.ABS_MAGNETIZATION, SpinObservables.LINK);
  }

  @Override
  public Optional<Solved> solvedNearby(Theory theory) {
    return Optional.of(new Solved(On.of(theory.components(), theory.lattice(), 0), 0));
  }
}
