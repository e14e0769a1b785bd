package org.latdiff.theories.internal.schwinger;

import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.CoshMass;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Ring;
import org.latdiff.theory.internal.Theories;

/** The observables that need the propagator D⁻¹. */
public final class FermionObservables {
  /** ⟨tr D⁻¹⟩ / V. */
  public static final Observable CONDENSATE =
      Observable.mean("condensate", (theory, links) -> elimination(theory, links).condensate());

  /** The correlator, averaged with its mirror image in time. */
  private enum Pion implements Joint {
    FOLDED;

    @Override
    public double[] of(Theory theory, double[] links) {
      double[] c = elimination(theory, links).pion();
      return IntStream.rangeClosed(0, c.length / 2)
          .mapToDouble(t -> (c[t] + c[(c.length - t) % c.length]) / 2)
          .toArray();
    }

    /**
     * Above κ = ¼, D can have a zero mode λ. Then C ∼ 1/λ² and det D² ∼ λ², which leaves no
     * variance.
     */
    @Override
    public boolean hasPole(Theory theory) {
      return Math.abs(Theories.coupling(theory.couplings(), "kappa")) > 0.25;
    }
  }

  private FermionObservables() {}

  private static Elimination elimination(Theory theory, double[] links) {
    return Elimination.of(theory.lattice(), Theories.coupling(theory.couplings(), "kappa"), links);
  }

  /** The pion at zero momentum. */
  public static Correlator pion(int period) {
    return Ring.unfolded("pion", period, t -> Observable.mean("", Pion.FOLDED.component(t)));
  }

  /**
   * The m for which cosh m (T/2 − t) falls as the correlator does from a quarter of the period to
   * its middle.
   */
  public static Observable pionMass(int period) {
    int near = period / 4;
    int far = period / 2;
    return Observable.derived(
        "pion_mass",
        List.of(Pion.FOLDED.component(near), Pion.FOLDED.component(far)),
        (theory, c) -> CoshMass.through(c[0], c[1], period / 2.0 - near, period / 2.0 - far));
  }
}
