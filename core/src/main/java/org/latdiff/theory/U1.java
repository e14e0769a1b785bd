package org.latdiff.theory;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.latdiff.BadInputException;
import org.latdiff.internal.space.Curl;
import org.latdiff.internal.theories.u1.InstantonShift;
import org.latdiff.internal.theories.u1.U1Solution;
import org.latdiff.internal.util.Angles;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Sums;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.internal.Theories;

/**
 * Compact U(1) gauge theory in two dimensions, with Wilson's action S = −β Σ_x cos p(x). The
 * plaquette angle is p(x) = θ0(x) + θ1(x + 0̂) − θ0(x + 1̂) − θ1(x).
 */
public final class U1 implements Theory {
  private static final int LONGEST_SIDE = 4;

  /** ⟨cos p⟩. */
  public static final Observable PLAQUETTE = Observable.mean("plaquette", loop(1, 1));

  /** ⟨Q⟩, where Q is the sum of the plaquette angles, each wrapped to one turn, over 2π. */
  public static final Observable TOPOLOGICAL_CHARGE =
      Observable.mean("topological_charge", U1::charge);

  /** χ_Q = ⟨Q²⟩ / V. */
  public static final Observable TOPOLOGICAL_SUSCEPTIBILITY =
      Observable.mean(
          "topological_susceptibility",
          (theory, links) -> StrictMath.pow(charge(theory, links), 2) / theory.lattice().volume());

  private final Lattice lattice;
  private final double beta;

  private U1(Lattice lattice, double beta) {
    this.lattice = lattice;
    this.beta = beta;
  }

  /** The theory at inverse coupling β, on a lattice with two axes of at least two sites. */
  public static U1 of(Lattice lattice, double beta) {
    if (lattice.dimension() != 2 || lattice.extent(0) < 2 || lattice.extent(1) < 2) {
      throw new BadInputException(
          "u1 needs two extents of 2 or more, and the lattice is "
              + lattice
              + "; give one like 8x8");
    }
    if (Require.finite("beta", beta) < 0 || beta > 1e4) {
      throw new BadInputException("beta is " + beta + "; give 0 to 10000");
    }
    return new U1(lattice, beta);
  }

  /** The Wilson loop that spans {@code a} sites along axis 0 and {@code b} along axis 1. */
  public static Observable wilsonLoop(int a, int b) {
    Require.positive("a loop's side", Math.min(a, b));
    return Observable.mean("wilson_" + a + "x" + b, loop(a, b));
  }

  /** The inverse coupling β. */
  public double beta() {
    return beta;
  }

  @Override
  public double action(double[] links) {
    return -beta * Angles.sumOfCosines(Curl.of(lattice, links));
  }

  /** −β curlᵀ sin p. The paper prints this with the opposite sign. */
  @Override
  public void force(double[] links, double[] out) {
    double[] plaquettes = Curl.of(lattice, links);
    plaquetteForce(plaquettes, plaquettes);
    Curl.transposed(lattice, plaquettes, out);
  }

  private void plaquetteForce(double[] plaquettes, double[] out) {
    Angles.sines(plaquettes, out);
    Sums.scale(-beta, out, out);
  }

  private static double charge(Theory theory, double[] links) {
    double[] plaquettes = Curl.of(theory.lattice(), links);
    Angles.wrap(plaquettes);
    // Adding zero turns −0 into 0.
    return Math.rint(Sums.total(plaquettes) / (2 * Math.PI)) + 0.0;
  }

  /** The phase round a rectangle is the sum of the plaquettes inside it. */
  private static Measurement loop(int a, int b) {
    return (theory, links) -> {
      Lattice lattice = theory.lattice();
      double[] strips = runningSums(lattice, Curl.of(lattice, links), 0, a);
      return Angles.sumOfCosines(runningSums(lattice, strips, 1, b)) / lattice.volume();
    };
  }

  private static double[] runningSums(Lattice lattice, double[] values, int axis, int length) {
    double[] sums = new double[values.length];
    for (int x = 0; x < values.length; x++) {
      int site = x;
      for (int n = 0; n < length; n++) {
        sums[x] += values[site];
        site = lattice.forward(site, axis);
      }
    }
    return sums;
  }

  /** Rectangles with sides up to 4 that fit, but for the whole torus, whose loop is always 1. */
  private List<int[]> loopShapes() {
    List<int[]> shapes = new ArrayList<>();
    for (int a = 1; a <= Math.min(LONGEST_SIDE, lattice.extent(0)); a++) {
      for (int b = 1; b <= Math.min(LONGEST_SIDE, lattice.extent(1)); b++) {
        if (a * b < lattice.volume()) {
          shapes.add(new int[] {a, b});
        }
      }
    }
    return shapes;
  }

  @Override
  public List<Observable> observables() {
    List<Observable> all =
        new ArrayList<>(
            List.of(
                Observable.ACTION_DENSITY,
                PLAQUETTE,
                TOPOLOGICAL_CHARGE,
                TOPOLOGICAL_SUSCEPTIBILITY));
    loopShapes().forEach(shape -> all.add(wilsonLoop(shape[0], shape[1])));
    return all;
  }

  @Override
  public List<Move> moves() {
    return List.of(new InstantonShift(this));
  }

  @Override
  public Map<String, Double> exactValues() {
    U1Solution solution = new U1Solution(beta, lattice.volume());
    Map<String, Double> values = new LinkedHashMap<>();
    values.put(Observable.ACTION_DENSITY.name(), -beta * solution.wilsonLoop(1));
    values.put(PLAQUETTE.name(), solution.wilsonLoop(1));
    values.put(TOPOLOGICAL_CHARGE.name(), 0.0);
    values.put(TOPOLOGICAL_SUSCEPTIBILITY.name(), solution.meanSquareCharge() / lattice.volume());
    for (int[] shape : loopShapes()) {
      values.put(wilsonLoop(shape[0], shape[1]).name(), solution.wilsonLoop(shape[0] * shape[1]));
    }
    return values;
  }

  @Override
  public OptionalDouble exactLogZ() {
    return OptionalDouble.of(new U1Solution(beta, lattice.volume()).logZ());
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
