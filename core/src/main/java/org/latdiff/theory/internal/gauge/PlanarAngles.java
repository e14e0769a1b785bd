package org.latdiff.theory.internal.gauge;

import java.util.ArrayList;
import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Curl;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Sums;

/**
 * Wilson's action and the observables of link angles in two dimensions, which have a topological
 * charge.
 */
public final class PlanarAngles {
  private static final int LONGEST_SIDE = 4;

  /** ⟨cos p⟩. */
  public static final Observable PLAQUETTE = Observable.mean("plaquette", new AngleLoop(1, 1));

  /** ⟨Q⟩. */
  public static final Observable CHARGE =
      Observable.mean("topological_charge", PlanarAngles::charge);

  /** ⟨Q²⟩ / V. */
  public static final Observable SUSCEPTIBILITY =
      Observable.mean(
          "topological_susceptibility",
          (theory, links) -> StrictMath.pow(charge(theory, links), 2) / theory.lattice().volume());

  private PlanarAngles() {}

  /** Whether a gauge theory has such links. */
  public static boolean suits(Theory theory) {
    return theory.geometry().isCircle() && theory.lattice().dimension() == 2;
  }

  /** Q, the sum of the plaquette angles, each wrapped to one turn, over 2π. */
  public static double charge(Theory theory, double[] links) {
    if (theory.lattice().dimension() != 2) {
      throw new BadInputException(
          "the topological charge needs two dimensions; choose another observable");
    }
    double[] plaquettes = wrappedPlaquettes(theory.lattice(), links);
    // Adding zero turns −0 into 0.
    return Math.rint(Sums.total(plaquettes) / (2 * Math.PI)) + 0.0;
  }

  /**
   * Those that depend on the plaquettes alone. The rectangles have sides up to 4 that fit, but for
   * the whole torus, whose loop is always 1.
   */
  public static List<Observable> ofPlaquettes(Lattice lattice) {
    List<Observable> all =
        new ArrayList<>(List.of(Observable.ACTION_DENSITY, PLAQUETTE, CHARGE, SUSCEPTIBILITY));
    for (int a = 1; a <= Math.min(LONGEST_SIDE, lattice.extent(0)); a++) {
      for (int b = 1; b <= Math.min(LONGEST_SIDE, lattice.extent(1)); b++) {
        if (a * b < lattice.volume()) {
          all.add(Observable.mean(GaugeObservables.loopName(a, b), new AngleLoop(a, b)));
        }
      }
    }
    return all;
  }

  /** Those, the Creutz ratios, and the Polyakov loop's. */
  public static List<Observable> observables(Lattice lattice) {
    List<Observable> all = ofPlaquettes(lattice);
    all.addAll(GaugeObservables.creutzRatios(lattice, AngleLoop::new));
    all.addAll(GaugeObservables.OF_POLYAKOV_LOOP);
    return all;
  }

  /** −β Σ cos p. */
  public static double action(Lattice lattice, double beta, double[] links) {
    return -beta * Angles.sumOfCosines(Curl.of(lattice, links));
  }

  /** −β curlᵀ sin p. The paper prints this with the opposite sign. */
  public static void force(Lattice lattice, double beta, double[] links, double[] out) {
    double[] plaquettes = Curl.of(lattice, links);
    Angles.sines(plaquettes, plaquettes);
    Sums.scale(-beta, plaquettes, plaquettes);
    Curl.transposed(lattice, plaquettes, out);
  }

  /** The plaquette angles in the plane of the first two axes, each wrapped to one turn. */
  public static double[] wrappedPlaquettes(Lattice lattice, double[] links) {
    double[] plaquettes = Curl.of(lattice, links);
    Angles.wrap(plaquettes);
    return plaquettes;
  }
}
