package org.latdiff.theories.internal.phi4;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.BuiltIn;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.util.internal.Quadrature;
import org.latdiff.util.internal.Text;

/** Plugs φ⁴ into the machinery. */
@AutoService(BuiltIn.class)
public final class Phi4Plugin implements TheoryPlugin {
  /** For the service loader. */
  public Phi4Plugin() {}

  @Override
  public Theory example() {
    return Phi4.of(Lattice.of(1), 0, 1);
  }

  @Override
  public Map<String, String> help() {
    return Map.of(
        "kappa",
        "twice the usual hopping parameter",
        "lambda",
        "the quartic coupling",
        "convention",
        "latdiff or hopping, with `kappa`; factorial, quarter, half or unit, with `mass2`",
        "mass2",
        "the squared mass, in a `convention` of import");
  }

  @Override
  public List<String> presets() {
    return List.of("phi4-8", "phi4-16");
  }

  @Override
  public Converted convert(String convention, Lattice lattice, Map<String, Double> couplings) {
    return Text.choice("convention", convention, Convention.class).convert(lattice, couplings);
  }

  @Override
  public String misfits() {
    return "a factor 2 in kappa (`convention` hopping), a rescaled field (`mass2` and"
        + " `convention`), swapped axes, or another action";
  }

  @Override
  public Optional<LaneUpdate> lanes(Theory theory) {
    return LocalSweeps.of(theory.lattice(), ((Phi4) theory).kappa(), ((Phi4) theory).lambda());
  }

  /** The correlation length may be lost in its noise, which is no reason to run a chain longer. */
  @Override
  public List<Observable> monitored(Theory theory) {
    return theory.observables().stream()
        .filter(observable -> !observable.equals(Phi4.CORRELATION_LENGTH))
        .toList();
  }

  @Override
  public List<Observable> plotted(Theory theory, boolean fieldsAtHand) {
    return List.of(Phi4.MAGNETIZATION, Observable.ACTION_DENSITY);
  }

  /** At κ = 0 each site is an integral of its own. */
  @Override
  public Optional<Solved> solvedNearby(Theory theory) {
    double lambda = ((Phi4) theory).lambda();
    double site =
        Quadrature.integrate(
            phi -> StrictMath.exp(-phi * phi * (1 - 2 * lambda + lambda * phi * phi) - lambda),
            -7,
            7,
            40 + (int) (40 * Math.sqrt(lambda)));
    return Optional.of(
        new Solved(
            Phi4.of(theory.lattice(), 0, lambda),
            theory.lattice().volume() * (lambda + StrictMath.log(site))));
  }
}
