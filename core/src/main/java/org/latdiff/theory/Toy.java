package org.latdiff.theory;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Quadrature;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/** One real variable with S = m² φ² / 2 + λ φ⁴ / 4!, the toy of section 3 of arXiv:2510.26081. */
public final class Toy implements Theory {
  /** ⟨|φ|⟩. */
  public static final Observable ABS_PHI =
      Observable.mean("abs_phi", (toy, phi) -> Math.abs(phi[0]));

  /** ⟨φ²⟩. */
  public static final Observable PHI2 = Observable.mean("phi2", (toy, phi) -> phi[0] * phi[0]);

  /** ⟨φ⁴⟩. */
  public static final Observable PHI4 =
      Observable.mean("phi4", (toy, phi) -> StrictMath.pow(phi[0], 4));

  private static final Lattice POINT = Lattice.of();

  /** Integrals stop where the action has risen this far above its minimum. */
  private static final double NEGLIGIBLE = 60;

  private final double mass2;
  private final double lambda;

  private Toy(double mass2, double lambda) {
    this.mass2 = mass2;
    this.lambda = lambda;
  }

  /** The toy at these couplings, which must bound the action below. */
  public static Toy of(double mass2, double lambda) {
    Require.finite("mass2", mass2);
    if (Require.finite("lambda", lambda) < 0 || (lambda == 0 && mass2 <= 0)) {
      throw new BadInputException(
          Text.format(
              "with mass2 = %s and lambda = %s the action is unbounded below or flat; give"
                  + " lambda > 0, or lambda = 0 with mass2 > 0",
              mass2, lambda));
    }
    return new Toy(mass2, lambda);
  }

  @Override
  public double action(double[] phi) {
    return action(phi[0]);
  }

  private double action(double phi) {
    return phi * phi * (mass2 / 2 + lambda / 24 * phi * phi);
  }

  @Override
  public void force(double[] phi, double[] out) {
    out[0] = -phi[0] * (mass2 + lambda / 6 * phi[0] * phi[0]);
  }

  @Override
  public Map<String, Double> exactValues() {
    Map<String, Double> values = new LinkedHashMap<>();
    double norm = integral(phi -> 1);
    for (Observable observable : observables()) {
      Measurement measurement = observable.measurements().get(0);
      values.put(
          observable.name(), integral(phi -> measurement.of(this, new double[] {phi})) / norm);
    }
    return values;
  }

  @Override
  public OptionalDouble exactLogZ() {
    return OptionalDouble.of(StrictMath.log(integral(phi -> 1)) - action(minimum()));
  }

  /** ∫ f exp(S_min − S) for an even f. */
  private double integral(DoubleUnaryOperator f) {
    double lowest = action(minimum());
    double reach = 1e-9;
    while (action(minimum() + reach) - lowest < NEGLIGIBLE) {
      reach *= 2;
    }
    return 2
        * Quadrature.integrate(
            phi -> f.applyAsDouble(phi) * StrictMath.exp(lowest - action(phi)),
            Math.max(0, minimum() - 3 * reach),
            minimum() + reach,
            200);
  }

  private double minimum() {
    return mass2 < 0 ? Math.sqrt(-6 * mass2 / lambda) : 0;
  }

  @Override
  public String name() {
    return "toy";
  }

  @Override
  public Lattice lattice() {
    return POINT;
  }

  @Override
  public Map<String, Double> couplings() {
    Map<String, Double> couplings = new LinkedHashMap<>();
    couplings.put("mass2", mass2);
    couplings.put("lambda", lambda);
    return couplings;
  }

  @Override
  public Geometry geometry() {
    return Geometry.REAL_SITES;
  }

  @Override
  public Set<Symmetry> symmetries() {
    return EnumSet.of(Symmetry.SIGN_FLIP);
  }

  @Override
  public List<Observable> observables() {
    return List.of(Observable.ACTION_DENSITY, ABS_PHI, PHI2, PHI4);
  }

  @Override
  public Toy with(Lattice lattice, Map<String, Double> values) {
    if (lattice.dimension() > 0) {
      throw new BadInputException("the toy is a single variable; leave the lattice out");
    }
    return of(Theories.coupling(values, "mass2"), Theories.coupling(values, "lambda"));
  }

  @Override
  public String toString() {
    return Theories.describe(this);
  }
}
