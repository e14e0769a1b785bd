package org.latdiff.theories.internal.on;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latdiff.space.internal.VectorSites;

/**
 * A ring of V spins, solved by its transfer matrix. Its eigenvectors are the d_l harmonics of each
 * degree l, with the eigenvalue λ_l = Γ(N/2) (2/β)^(N/2−1) I_(l+N/2−1)(β).
 */
public final class RingSolution {
  /** The series grow long beyond this. */
  private static final double LARGEST_BETA = 1000;

  private final int components;
  private final int volume;
  private final double beta;

  /** λ_l / λ_0. */
  private final double[] ratios;

  private final double[] degeneracies;

  private RingSolution(int components, int volume, double beta) {
    this.components = components;
    this.volume = volume;
    this.beta = beta;
    this.ratios = new double[40 + (int) (2 * beta)];
    this.degeneracies = new double[ratios.length];
    // Each over the one before, by the continued fraction of Bessel functions.
    double step = 0;
    for (int l = ratios.length - 1; l > 0; l--) {
      step = beta / (2 * l + components - 2 + beta * step);
      ratios[l] = step;
    }
    ratios[0] = 1;
    degeneracies[0] = 1;
    for (int l = 1; l < ratios.length; l++) {
      ratios[l] *= ratios[l - 1];
      degeneracies[l] = raised(l - 1) * (2 * l + components - 2) / l;
    }
  }

  /** None in more dimensions, or at a negative β, where the terms of an odd ring cancel. */
  public static Optional<RingSolution> of(VectorSites space, double beta) {
    return space.lattice().dimension() == 1 && beta >= 0 && beta <= LARGEST_BETA
        ? Optional.of(new RingSolution(space.components(), space.lattice().volume(), beta))
        : Optional.empty();
  }

  /** d_l, times the share of a harmonic that a factor n takes to the degree l + 1. */
  private double raised(int l) {
    return l == 0 ? 1 : degeneracies[l] * (l + components - 2) / (2 * l + components - 2);
  }

  private double power(int l, int exponent) {
    return StrictMath.pow(ratios[l], exponent);
  }

  private double sum(IntToDoubleFunction term) {
    return IntStream.range(0, ratios.length - 1).filter(l -> ratios[l] > 0).mapToDouble(term).sum();
  }

  private double trace() {
    return sum(l -> degeneracies[l] * power(l, volume));
  }

  /** log Σ d_l λ_l^V. A factor exp(β cos θ) has the sum Σ d_l λ_l over the harmonics at θ = 0. */
  public double logZ() {
    return volume * (beta - StrictMath.log(sum(l -> degeneracies[l] * ratios[l])))
        + StrictMath.log(trace());
  }

  /** ⟨n(0)·n(t)⟩. */
  public double correlator(int t) {
    return sum(
            l ->
                raised(l)
                    * (power(l, volume - t) * power(l + 1, t)
                        + power(l, t) * power(l + 1, volume - t)))
        / trace();
  }

  /** Its sum over t, in which each degree gives a geometric series. */
  public double susceptibility() {
    return sum(
            l ->
                raised(l)
                    * (power(l, volume) - power(l + 1, volume))
                    * (ratios[l] + ratios[l + 1])
                    / (ratios[l] - ratios[l + 1]))
        / trace();
  }
}
