package org.latdiff.theory;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Torus;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.gauge.AngleLoop;
import org.latdiff.theory.internal.gauge.CentreFlip;
import org.latdiff.theory.internal.gauge.FluxShift;
import org.latdiff.theory.internal.gauge.GaugeObservables;
import org.latdiff.theory.internal.gauge.InstantonShift;
import org.latdiff.theory.internal.gauge.PlanarAngles;
import org.latdiff.theory.internal.gauge.U1Solution;
import org.latdiff.theory.internal.gauge.WilsonAction;
import org.latdiff.util.internal.Require;

/**
 * Compact U(1) gauge theory in two to four dimensions, with Wilson's action S = −β Σ cos p. The
 * plaquette angle is p(x) = θ_μ(x) + θ_ν(x + μ̂) − θ_μ(x + ν̂) − θ_ν(x). Only two dimensions have a
 * topological charge and an exact solution.
 */
public final class U1 implements Theory {

  /** ⟨cos p⟩. */
  public static final Observable PLAQUETTE = PlanarAngles.PLAQUETTE;

  /** ⟨Q⟩, where Q is the sum of the plaquette angles, each wrapped to one turn, over 2π. */
  public static final Observable TOPOLOGICAL_CHARGE = PlanarAngles.CHARGE;

  /** χ_Q = ⟨Q²⟩ / V. */
  public static final Observable TOPOLOGICAL_SUSCEPTIBILITY = PlanarAngles.SUSCEPTIBILITY;

  private final Lattice lattice;
  private final double beta;

  private U1(Lattice lattice, double beta) {
    this.lattice = lattice;
    this.beta = beta;
  }

  /** The theory at inverse coupling β, on a lattice with two to four axes of at least two sites. */
  public static U1 of(Lattice lattice, double beta) {
    WilsonAction.check("u1", lattice, beta);
    return new U1(lattice, beta);
  }

  /**
   * The Wilson loop that spans {@code a} sites along the earlier axis of its plane, and {@code b}
   * along the later.
   */
  public static Observable wilsonLoop(int a, int b) {
    Require.positive("a loop's side", Math.min(a, b));
    return Observable.mean(GaugeObservables.loopName(a, b), new AngleLoop(a, b));
  }

  /** The inverse coupling β. */
  public double beta() {
    return beta;
  }

  private boolean isPlanar() {
    return lattice.dimension() == 2;
  }

  private WilsonAction wilson() {
    return new WilsonAction(new Torus.Links(lattice), beta);
  }

  @Override
  public double action(double[] links) {
    return isPlanar() ? PlanarAngles.action(lattice, beta, links) : wilson().of(links);
  }

  @Override
  public void force(double[] links, double[] out) {
    if (isPlanar()) {
      PlanarAngles.force(lattice, beta, links, out);
    } else {
      wilson().force(links, out);
    }
  }

  @Override
  public List<Observable> observables() {
    return isPlanar() ? PlanarAngles.observables(lattice) : GaugeObservables.on(lattice);
  }

  @Override
  public List<Correlator> correlators() {
    return GaugeObservables.correlators(lattice());
  }

  @Override
  public List<Move> moves() {
    return isPlanar()
        ? List.of(new InstantonShift(this, beta))
        : List.of(new FluxShift(lattice, beta), new CentreFlip(new Torus.Links(lattice)));
  }

  @Override
  public Map<String, Double> exactValues() {
    if (!isPlanar()) {
      return Map.of();
    }
    U1Solution solution = new U1Solution(beta, lattice.volume());
    // Two Polyakov loops enclose their area as one Wilson loop does.
    Map<String, Double> values =
        GaugeObservables.exactOnTorus(this, beta, solution::wilsonLoop, solution::wilsonLoop);
    values.put(TOPOLOGICAL_CHARGE.name(), 0.0);
    values.put(TOPOLOGICAL_SUSCEPTIBILITY.name(), solution.meanSquareCharge() / lattice.volume());
    return values;
  }

  @Override
  public OptionalDouble exactLogZ() {
    return isPlanar()
        ? OptionalDouble.of(new U1Solution(beta, lattice.volume()).logZ())
        : OptionalDouble.empty();
  }

  @Override
  public String name() {
    return "u1";
  }

  @Override
  public Lattice lattice() {
    return lattice;
  }

  @Override
  public Map<String, Double> couplings() {
    return Map.of("beta", beta);
  }

  @Override
  public Geometry geometry() {
    return Geometry.ANGLE_LINKS;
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
  public U1 with(Lattice other, Map<String, Double> values) {
    return of(other, Theories.coupling(values, "beta"));
  }

  @Override
  public String toString() {
    return Theories.describe(this);
  }
}
