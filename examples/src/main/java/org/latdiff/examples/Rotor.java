package org.latdiff.examples;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.RandomStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Move;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;

/**
 * The quantum rotor, which is also the XY chain: S = I Σ [1 − cos(θ(t + 1) − θ(t))]. Its transfer
 * matrix has the eigenvalues 2π exp(−I) I_n(I), so it is solved exactly.
 */
public record Rotor(Lattice lattice, double inertia) implements Theory {
  /** ⟨cos Δθ⟩ between neighbours. */
  public static final Observable BOND =
      Observable.mean("bond", (rotor, theta) -> sum(theta, Math::cos) / theta.length);

  /** The number of times that the path winds round the circle. */
  public static final Observable WINDING =
      Observable.mean(
          "winding",
          (rotor, theta) ->
              Math.rint(sum(theta, step -> Math.IEEEremainder(step, 2 * Math.PI)) / (2 * Math.PI)));

  private static final int MODES = 40;
  private static final int NODES = 512;

  /** Refuses what it cannot solve. */
  public Rotor {
    if (lattice.dimension() != 1 || !(inertia >= 0 && inertia <= 20)) {
      throw new BadInputException(
          "the rotor takes one extent, as in --lattice 16, and an inertia of 0 to 20");
    }
  }

  /** For the service loader. Any one example will do. */
  public Rotor() {
    this(Lattice.of(8), 1);
  }

  @Override
  public double action(double[] theta) {
    return inertia * sum(theta, step -> 1 - StrictMath.cos(step));
  }

  @Override
  public void force(double[] theta, double[] out) {
    for (int t = 0; t < theta.length; t++) {
      out[t] =
          inertia
              * (StrictMath.sin(theta[lattice.forward(t, 0)] - theta[t])
                  + StrictMath.sin(theta[lattice.backward(t, 0)] - theta[t]));
    }
  }

  @Override
  public List<Move> moves() {
    return List.of(new Wind(this));
  }

  /** Proposes one more or one fewer turn, spread evenly along the path. */
  private record Wind(Rotor rotor) implements Move {
    @Override
    public String name() {
      return "wind";
    }

    @Override
    public void apply(double[] theta, RandomStream random) {
      double twist = random.sign() * 2 * Math.PI / theta.length;
      double[] proposal = new double[theta.length];
      Arrays.setAll(proposal, t -> theta[t] + twist * t);
      if (random.accepts(rotor.action(theta) - rotor.action(proposal))) {
        System.arraycopy(proposal, 0, theta, 0, theta.length);
      }
    }
  }

  private static double sum(double[] theta, DoubleUnaryOperator ofStep) {
    return IntStream.range(0, theta.length)
        .mapToDouble(t -> ofStep.applyAsDouble(theta[(t + 1) % theta.length] - theta[t]))
        .sum();
  }

  @Override
  public String name() {
    return "rotor";
  }

  @Override
  public Map<String, Double> couplings() {
    return Map.of("inertia", inertia);
  }

  @Override
  public Theory with(Lattice other, Map<String, Double> couplings) {
    return new Rotor(other, couplings.getOrDefault("inertia", inertia));
  }

  @Override
  public Geometry geometry() {
    return Geometry.ANGLE_SITES;
  }

  @Override
  public Set<Symmetry> symmetries() {
    return Set.of(
        Symmetry.SIGN_FLIP, Symmetry.TRANSLATION, Symmetry.REFLECTION, Symmetry.GLOBAL_ROTATION);
  }

  @Override
  public List<Observable> observables() {
    return List.of(WINDING, BOND, Observable.ACTION_DENSITY);
  }

  @Override
  public OptionalDouble exactLogZ() {
    return OptionalDouble.of(lattice.volume() * Math.log(eigenvalue(0)) + Math.log(trace(0)));
  }

  @Override
  public Map<String, Double> exactValues() {
    return Map.of(BOND.name(), trace(1) / trace(0), WINDING.name(), 0.0);
  }

  /** Σ λ_n^(T − 1) λ_(n + shift), in units of λ_0^T. */
  private double trace(int shift) {
    double largest = eigenvalue(0);
    return IntStream.rangeClosed(-MODES, MODES)
        .mapToDouble(
            n ->
                Math.pow(eigenvalue(n) / largest, lattice.volume() - 1)
                    * eigenvalue(n + shift)
                    / largest)
        .sum();
  }

  /** ∫ exp(I cos Δ − I) cos nΔ. On a periodic integrand the trapezoid rule is exact to rounding. */
  private double eigenvalue(int n) {
    double h = 2 * Math.PI / NODES;
    return h
        * IntStream.range(0, NODES)
            .mapToDouble(k -> Math.exp(inertia * (Math.cos(h * k) - 1)) * Math.cos(h * k * n))
            .sum();
  }
}
