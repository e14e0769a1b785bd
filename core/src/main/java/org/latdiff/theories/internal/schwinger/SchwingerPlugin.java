package org.latdiff.theories.internal.schwinger;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.latdiff.diffusion.internal.Chart;
import org.latdiff.diffusion.internal.PlaquetteChart;
import org.latdiff.diffusion.internal.planar.PlaquetteView;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Schwinger;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.BuiltIn;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.gauge.ChargeSectors;
import org.latdiff.theory.internal.gauge.GaugeObservables;
import org.latdiff.theory.internal.gauge.GaugePlugin;
import org.latdiff.theory.internal.gauge.PlanarAngles;
import org.latdiff.theory.internal.gauge.U1Solution;
import org.latdiff.theory.internal.update.ActionTerm;
import org.latdiff.theory.internal.update.Hamiltonian;
import org.latdiff.theory.internal.update.Update;

/** Plugs the Schwinger model into the machinery. */
@AutoService(BuiltIn.class)
public final class SchwingerPlugin implements GaugePlugin, Chart.Shaped {
  private static final int WIDE = 64;
  private static final double HASENBUSCH_MASS = 0.15;

  /** For the service loader. */
  public SchwingerPlugin() {}

  @Override
  public Theory example() {
    return Schwinger.of(Lattice.of(2, 2), 1, 0.2);
  }

  @Override
  public Map<String, String> help() {
    return Map.of("beta", "the inverse coupling", "kappa", "the hopping parameter of the fermions");
  }

  @Override
  public List<String> presets() {
    return List.of("schwinger-8");
  }

  @Override
  public boolean hasDearAction() {
    return true;
  }

  @Override
  public Chart shaped(Theory theory) {
    return new PlaquetteChart(
        theory, new PlaquetteView(List.of(0.5, 2.0, 8.0)), new KeptForces(theory));
  }

  /**
   * The exact force costs the cube of the width for each slice, and so wins until the lattice is
   * wide.
   */
  @Override
  public Optional<Update> update(Theory theory) {
    boolean wide = theory.lattice().extent(0) >= WIDE && EvenOdd.fits(theory.lattice());
    return Optional.of(
        hmc(
            (Schwinger) theory,
            wide ? OptionalDouble.of(HASENBUSCH_MASS) : OptionalDouble.empty()));
  }

  /** HMC with pseudofermions at a Hasenbusch mass, or without one with the exact force. */
  public static Update hmc(Schwinger theory, OptionalDouble mass) {
    Lattice lattice = theory.lattice();
    ActionTerm gauge =
        ActionTerm.of(
            links -> PlanarAngles.action(lattice, theory.beta(), links),
            (links, out) -> PlanarAngles.force(lattice, theory.beta(), links, out));
    ActionTerm fermions =
        mass.isPresent()
            ? new Pseudofermions(
                lattice, theory.kappa(), mass.getAsDouble(), 1000 + 20 * lattice.volume())
            : ActionTerm.of(
                links -> -Elimination.of(lattice, theory.kappa(), links).logDeterminant(),
                (links, out) -> Elimination.of(lattice, theory.kappa(), links).force(out));
    // A quarter of the plaquettes' period of oscillation; at a half they would come back as they
    // were.
    double length = 1 / Math.sqrt(Math.max(1, theory.beta()));
    String name = mass.isPresent() ? "pseudofermion HMC" : "exact-force HMC";
    return new Hamiltonian(name, Spaces.of(theory), List.of(fermions, gauge), length);
  }

  /** At κ = 0 the determinant is 1, which leaves U(1) at the same β. */
  @Override
  public Optional<Solved> solvedNearby(Theory theory) {
    double beta = ((Schwinger) theory).beta();
    return Optional.of(
        new Solved(
            Schwinger.of(theory.lattice(), beta, 0),
            new U1Solution(beta, theory.lattice().volume()).logZ()));
  }

  @Override
  public List<Observable> monitored(Theory theory) {
    return List.of(
        PlanarAngles.PLAQUETTE,
        PlanarAngles.CHARGE,
        PlanarAngles.SUSCEPTIBILITY,
        GaugeObservables.POLYAKOV_LOOP,
        Schwinger.CONDENSATE);
  }

  /**
   * Without fermions, one unit of charge costs about 2π²β / V. They suppress it further, by an
   * amount that is not known in advance.
   */
  @Override
  public Optional<Sectors> sectors(Theory theory) {
    double cost =
        2 * Math.PI * Math.PI * (1 + ((Schwinger) theory).beta()) / theory.lattice().volume();
    return Optional.of(new ChargeSectors(theory, () -> 0.05 * StrictMath.exp(-cost)));
  }

  @Override
  public String misfits() {
    return "units (`units` pi or turns), swapped axes (`site-order`, if time is not last), periodic"
        + " fermions, another number of flavours, or a mass in place of kappa";
  }
}
