package org.latdiff.theory;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.latdiff.lattice.Lattice;

/**
 * A user's theory of one number at each site: S = Σ_x [ V(φ(x)) + Σ_bonds W(φ(x), φ(x + d)) ]. It
 * claims the symmetries that are found for it.
 */
public record SiteTheory(
    Lattice lattice, Geometry geometry, DoubleUnaryOperator potential, List<Bond> bonds)
    implements Theory {
  private static final double STEP = 1e-5;

  /** A term between each site and the one at an offset. */
  public record Bond(List<Integer> offset, DoubleBinaryOperator term) {}

  /** The term −κ φ φ′. */
  public static Bond hop(double kappa, Integer... offset) {
    return new Bond(List.of(offset), (a, b) -> -kappa * a * b);
  }

  /** The term −β cos(θ − θ′). */
  public static Bond align(double beta, Integer... offset) {
    return new Bond(List.of(offset), (a, b) -> -beta * Math.cos(a - b));
  }

  /** Of a real field. */
  public static SiteTheory real(String extents, DoubleUnaryOperator potential, Bond... bonds) {
    return new SiteTheory(Lattice.parse(extents), Geometry.REAL_SITES, potential, List.of(bonds));
  }

  /** Of angles. */
  public static SiteTheory angles(String extents, DoubleUnaryOperator potential, Bond... bonds) {
    return new SiteTheory(Lattice.parse(extents), Geometry.ANGLE_SITES, potential, List.of(bonds));
  }

  private int at(int site, Bond bond) {
    int moved = site;
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      moved = lattice.step(moved, axis, bond.offset().get(axis));
    }
    return moved;
  }

  @Override
  public double action(double[] phi) {
    double sum = 0;
    for (int x = 0; x < phi.length; x++) {
      sum += potential.applyAsDouble(phi[x]);
      for (Bond bond : bonds) {
        sum += bond.term().applyAsDouble(phi[x], phi[at(x, bond)]);
      }
    }
    return sum;
  }

  @Override
  public void force(double[] phi, double[] out) {
    Arrays.setAll(out, x -> fall(potential, phi[x]));
    for (int x = 0; x < phi.length; x++) {
      for (Bond bond : bonds) {
        int y = at(x, bond);
        double here = phi[x];
        out[x] += fall(a -> bond.term().applyAsDouble(a, phi[y]), here);
        out[y] += fall(b -> bond.term().applyAsDouble(here, b), phi[y]);
      }
    }
  }

  private static double fall(DoubleUnaryOperator f, double x) {
    return (f.applyAsDouble(x - STEP) - f.applyAsDouble(x + STEP)) / (2 * STEP);
  }

  @Override
  public String name() {
    return "sites";
  }

  @Override
  public Map<String, Double> couplings() {
    return Map.of();
  }

  @Override
  public Set<Symmetry> symmetries() {
    return TheoryCheck.symmetriesOf(this);
  }

  @Override
  public List<Observable> observables() {
    return geometry.isCircle()
        ? List.of(Observable.ACTION_DENSITY)
        : List.of(Observable.ACTION_DENSITY, Phi4.MAGNETIZATION, Phi4.PHI2, Phi4.SUSCEPTIBILITY);
  }

  @Override
  public List<Correlator> correlators() {
    return geometry.isCircle() ? List.of() : Phi4.of(lattice, 0, 1).correlators();
  }

  @Override
  public SiteTheory with(Lattice other, Map<String, Double> couplings) {
    return new SiteTheory(other, geometry, potential, bonds);
  }
}
