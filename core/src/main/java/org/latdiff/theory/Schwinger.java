package org.latdiff.theory;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.theories.internal.schwinger.Elimination;
import org.latdiff.theories.internal.schwinger.FermionObservables;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.gauge.GaugeObservables;
import org.latdiff.theory.internal.gauge.InstantonShift;
import org.latdiff.theory.internal.gauge.PlanarAngles;
import org.latdiff.theory.internal.gauge.WilsonAction;
import org.latdiff.util.internal.Sums;

/**
 * The Schwinger model: U(1) links in two dimensions with two flavours of Wilson fermions, S = −β Σ
 * cos p − log det D². Here D = 1 − κ Σ_μ [(1 − γ_μ) U_μ(x) δ(x + μ̂, y) + (1 + γ_μ) U_μ(y)* δ(x −
 * μ̂, y)], antiperiodic along the last axis. The determinant is exact. A singular D throws a {@link
 * org.latdiff.NumericalException}.
 */
public final class Schwinger implements Theory {
  /** ⟨tr D⁻¹⟩ / V. */
  public static final Observable CONDENSATE = FermionObservables.CONDENSATE;

  private final Lattice lattice;
  private final double beta;
  private final double kappa;

  private Schwinger(Lattice lattice, double beta, double kappa) {
    this.lattice = lattice;
    this.beta = beta;
    this.kappa = kappa;
  }

  /**
   * The theory at inverse coupling β and hopping parameter κ, on a lattice with two axes of at
   * least two sites.
   */
  public static Schwinger of(Lattice lattice, double beta, double kappa) {
    if (lattice.dimension() != 2 || lattice.extent(0) < 2 || lattice.extent(1) < 2) {
      throw new BadInputException(
          "schwinger needs two extents of 2 or more, and the lattice is "
              + lattice
              + "; give one like 8x8");
    }
    WilsonAction.check("schwinger", lattice, beta);
    if (!(kappa >= 0 && kappa <= 0.45)) {
      throw new BadInputException(
          "kappa is " + kappa + "; give 0 to 0.45, where free fermions are massless at 0.25");
    }
    return new Schwinger(lattice, beta, kappa);
  }

  /** The inverse coupling β. */
  public double beta() {
    return beta;
  }

  /** The hopping parameter κ. */
  public double kappa() {
    return kappa;
  }

  @Override
  public double action(double[] links) {
    return PlanarAngles.action(lattice, beta, links)
        - Elimination.of(lattice, kappa, links).logDeterminant();
  }

  @Override
  public void force(double[] links, double[] out) {
    double[] gauge = new double[out.length];
    PlanarAngles.force(lattice, beta, links, gauge);
    Elimination.of(lattice, kappa, links).force(out);
    Sums.addScaled(1, gauge, out);
  }

  @Override
  public List<Observable> observables() {
    List<Observable> all = PlanarAngles.observables(lattice);
    all.addAll(List.of(CONDENSATE, FermionObservables.pionMass(lattice.extent(1))));
    return all;
  }

  @Override
  public List<Correlator> correlators() {
    Correlator pion = FermionObservables.pion(lattice.extent(1));
    return Stream.concat(
            Stream.of(pion, pion.effectiveMass("effective_mass")),
            GaugeObservables.correlators(lattice).stream())
        .toList();
  }

  /** Light fermions narrow the distribution of Q about as a fivefold β would. */
  @Override
  public List<Move> moves() {
    return List.of(new InstantonShift(this, 5 * beta + 4));
  }

  @Override
  public String name() {
    return "schwinger";
  }

  @Override
  public Lattice lattice() {
    return lattice;
  }

  @Override
  public Map<String, Double> couplings() {
    return new TreeMap<>(Map.of("beta", beta, "kappa", kappa));
  }

  @Override
  public Geometry geometry() {
    return Geometry.ANGLE_LINKS;
  }

  /** The boundary in time forbids an exchange of the axes. */
  @Override
  public Set<Symmetry> symmetries() {
    return EnumSet.of(
        Symmetry.SIGN_FLIP, Symmetry.TRANSLATION, Symmetry.REFLECTION, Symmetry.GAUGE);
  }

  @Override
  public Schwinger with(Lattice other, Map<String, Double> values) {
    return of(other, Theories.coupling(values, "beta"), Theories.coupling(values, "kappa"));
  }

  @Override
  public String toString() {
    return Theories.describe(this);
  }
}
