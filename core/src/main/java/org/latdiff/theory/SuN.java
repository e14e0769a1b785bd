package org.latdiff.theory;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.theories.internal.sun.CharacterExpansion;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.gauge.CentreFlip;
import org.latdiff.theory.internal.gauge.GaugeObservables;
import org.latdiff.theory.internal.gauge.WilsonAction;
import org.latdiff.util.internal.Require;

/**
 * SU(2) or SU(3) gauge theory in two to four dimensions, with Wilson's action S = −β Σ Re tr P / N.
 * The plaquette is P = U_μ(x) U_ν(x + μ̂) U_μ(x + ν̂)† U_ν(x)†, and time is the last axis. {@link
 * Geometry#SU3_LINKS} says how a field and its force are laid out.
 */
public final class SuN implements Theory {
  /** ⟨Re tr P / N⟩. */
  public static final Observable PLAQUETTE = GaugeObservables.PLAQUETTE;

  private final WilsonAction action;

  private SuN(WilsonAction action) {
    this.action = action;
  }

  /**
   * The theory with 2 or 3 colours at inverse coupling β, on a lattice whose axes have at least two
   * sites.
   */
  public static SuN of(int colours, Lattice lattice, double beta) {
    Require.inRange("the number of colours", colours, 2, 3);
    WilsonAction.check("su" + colours, lattice, beta);
    return new SuN(
        new WilsonAction(
            new UnitaryLinks(colours == 2 ? GaugeGroup.SU2 : GaugeGroup.SU3, lattice), beta));
  }

  /** N. */
  public int colours() {
    return action.space().group().colours();
  }

  /** The inverse coupling β. */
  public double beta() {
    return action.beta();
  }

  @Override
  public double action(double[] links) {
    return action.of(links);
  }

  @Override
  public void force(double[] links, double[] out) {
    action.force(links, out);
  }

  @Override
  public List<Observable> observables() {
    return GaugeObservables.on(lattice());
  }

  @Override
  public List<Correlator> correlators() {
    return GaugeObservables.correlators(lattice());
  }

  @Override
  public List<Move> moves() {
    return List.of(new CentreFlip(action.space()));
  }

  private Optional<CharacterExpansion> solution() {
    return lattice().dimension() == 2 && beta() <= CharacterExpansion.LARGEST_BETA
        ? Optional.of(new CharacterExpansion(colours(), beta(), lattice().volume()))
        : Optional.empty();
  }

  @Override
  public Map<String, Double> exactValues() {
    return solution()
        .map(
            exact ->
                GaugeObservables.exactOnTorus(this, beta(), exact::wilsonLoop, exact::polyakovPair))
        .orElse(Map.of());
  }

  @Override
  public OptionalDouble exactLogZ() {
    return solution().stream().mapToDouble(CharacterExpansion::logZ).findAny();
  }

  @Override
  public String name() {
    return "su" + colours();
  }

  @Override
  public Lattice lattice() {
    return action.space().lattice();
  }

  @Override
  public Map<String, Double> couplings() {
    return Map.of("beta", beta());
  }

  @Override
  public Geometry geometry() {
    return colours() == 2 ? Geometry.SU2_LINKS : Geometry.SU3_LINKS;
  }

  @Override
  public Set<Symmetry> symmetries() {
    return EnumSet.of(
        Symmetry.SIGN_FLIP,
        Symmetry.TRANSLATION,
        Symmetry.REFLECTION,
        Symmetry.AXIS_EXCHANGE,
        Symmetry.GAUGE);
  }

  @Override
  public SuN with(Lattice other, Map<String, Double> values) {
    return of(colours(), other, Theories.coupling(values, "beta"));
  }

  @Override
  public String toString() {
    return Theories.describe(this);
  }
}
