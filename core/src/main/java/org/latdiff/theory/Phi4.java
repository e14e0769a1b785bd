package org.latdiff.theory;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Shifts;
import org.latdiff.theories.internal.phi4.WolffCluster;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.sites.ScalarObservables;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/**
 * The real scalar field in any dimension, in the convention of arXiv:2510.26081:
 *
 * <pre>S = Σ_x [ −κ Σ_μ φ(x) φ(x + μ̂) + (1 − 2λ) φ(x)² + λ φ(x)⁴ ]</pre>
 *
 * <p>This κ is twice the usual hopping parameter.
 */
public final class Phi4 implements Theory {
  /** ⟨M⟩, where M is the mean of φ over the lattice. */
  public static final Observable MAGNETIZATION = ScalarObservables.MAGNETIZATION;

  /** ⟨|M|⟩. */
  public static final Observable ABS_MAGNETIZATION = ScalarObservables.ABS_MAGNETIZATION;

  /** ⟨φ²⟩ at one site. */
  public static final Observable PHI2 = ScalarObservables.PHI2;

  /** χ = V (⟨M²⟩ − ⟨M⟩²). */
  public static final Observable SUSCEPTIBILITY = ScalarObservables.SUSCEPTIBILITY;

  /** χ′ = V (⟨M²⟩ − ⟨|M|⟩²). */
  public static final Observable ABS_SUSCEPTIBILITY = ScalarObservables.ABS_SUSCEPTIBILITY;

  /** The Binder cumulant, 1 − ⟨M⁴⟩ / 3⟨M²⟩². */
  public static final Observable BINDER = ScalarObservables.BINDER;

  /** The second-moment correlation length along time, in lattice spacings. */
  public static final Observable CORRELATION_LENGTH = ScalarObservables.CORRELATION_LENGTH;

  private final Lattice lattice;
  private final double kappa;
  private final double lambda;

  private Phi4(Lattice lattice, double kappa, double lambda) {
    this.lattice = lattice;
    this.kappa = kappa;
    this.lambda = lambda;
  }

  /** The theory at these couplings, which must bound the action below. */
  public static Phi4 of(Lattice lattice, double kappa, double lambda) {
    Require.finite("kappa", kappa);
    if (Require.finite("lambda", lambda) < 0) {
      throw new BadInputException(
          "lambda is " + lambda + ", so the action is unbounded below; give lambda >= 0");
    }
    Phi4 theory = new Phi4(lattice, kappa, lambda);
    if (lambda == 0 && theory.freeEigenvalues().anyMatch(eigenvalue -> eigenvalue < 1e-12)) {
      throw new BadInputException(
          Text.format(
              "with lambda = 0 and kappa = %s the action is unbounded below or has a flat"
                  + " direction; give lambda > 0, or |kappa| < 1/%d",
              kappa, lattice.dimension()));
    }
    return theory;
  }

  /** The hopping parameter κ. */
  public double kappa() {
    return kappa;
  }

  /** The quartic coupling λ. */
  public double lambda() {
    return lambda;
  }

  @Override
  public double action(double[] phi) {
    double[] factor = new double[phi.length];
    double[] shifted = new double[phi.length];
    for (int x = 0; x < phi.length; x++) {
      factor[x] = phi[x] * (1 - 2 * lambda + lambda * phi[x] * phi[x]);
    }
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      Shifts.ahead(lattice, axis, phi, 0, shifted);
      Sums.addScaled(-kappa, shifted, factor);
    }
    return Sums.dot(phi, factor);
  }

  @Override
  public void force(double[] phi, double[] out) {
    for (int x = 0; x < phi.length; x++) {
      out[x] = -phi[x] * (2 * (1 - 2 * lambda) + 4 * lambda * phi[x] * phi[x]);
    }
    double[] shifted = new double[phi.length];
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      Shifts.ahead(lattice, axis, phi, 0, shifted);
      Sums.addScaled(kappa, shifted, out);
      Shifts.behind(lattice, axis, phi, shifted);
      Sums.addScaled(kappa, shifted, out);
    }
  }

  @Override
  public List<Move> moves() {
    return List.of(new WolffCluster(lattice, kappa));
  }

  /** Known for the free field: log Z = ½ Σ_k log(π / eigenvalue). */
  @Override
  public OptionalDouble exactLogZ() {
    return lambda == 0
        ? OptionalDouble.of(
            freeEigenvalues().map(value -> StrictMath.log(Math.PI / value) / 2).sum())
        : OptionalDouble.empty();
  }

  /** At λ = 0, S is a quadratic form with the eigenvalues 1 − κ Σ_μ cos k_μ. */
  private DoubleStream freeEigenvalues() {
    return IntStream.range(0, lattice.volume())
        .mapToDouble(
            mode -> {
              double cosines = 0;
              for (int axis = 0; axis < lattice.dimension(); axis++) {
                cosines +=
                    StrictMath.cos(
                        2 * Math.PI * lattice.coordinate(mode, axis) / lattice.extent(axis));
              }
              return 1 - kappa * cosines;
            });
  }

  @Override
  public String name() {
    return "phi4";
  }

  @Override
  public Lattice lattice() {
    return lattice;
  }

  @Override
  public Map<String, Double> couplings() {
    return new TreeMap<>(Map.of("kappa", kappa, "lambda", lambda));
  }

  @Override
  public Geometry geometry() {
    return Geometry.REAL_SITES;
  }

  @Override
  public Set<Symmetry> symmetries() {
    return EnumSet.of(
        Symmetry.SIGN_FLIP, Symmetry.TRANSLATION, Symmetry.REFLECTION, Symmetry.AXIS_EXCHANGE);
  }

  @Override
  public List<Observable> observables() {
    return ScalarObservables.observables(lattice);
  }

  /**
   * {@code phi} is ⟨s(t₀) s(t₀ + t)⟩ − ⟨φ⟩², with s the mean over a time slice; then comes its
   * {@code effective_mass}.
   */
  @Override
  public List<Correlator> correlators() {
    return ScalarObservables.correlators(lattice);
  }

  @Override
  public Phi4 with(Lattice other, Map<String, Double> values) {
    return of(other, Theories.coupling(values, "kappa"), Theories.coupling(values, "lambda"));
  }

  @Override
  public String toString() {
    return Theories.describe(this);
  }
}
