package org.latdiff.diffusion.internal;

import java.util.List;
import org.latdiff.diffusion.internal.range.Span;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * A noise process for each point of a span. Its two scales are polynomials in the couplings.
 *
 * @param home the process at one point that has the fewest symmetries, on the usual lattice
 * @param spreads the coefficients of the spread
 * @param forces those of the root of the stiffness, which is smooth where a coupling vanishes
 */
public record NoiseFamily(Span span, NoiseProcess home, List<Double> spreads, List<Double> forces) {
  /** No scale falls below this share of its mean, whatever its polynomial does. */
  private static final double FLOOR = 0.01;

  /** Refuses coefficients that do not suit the span. */
  public NoiseFamily {
    for (List<Double> own : List.of(spreads, forces)) {
      Require.inRange("the number of coefficients", own.size(), span.terms(), span.terms());
      own.forEach(value -> Require.finite("a coefficient", value));
    }
    span.axes().forEach(axis -> Theories.coupling(home.chart().theory().couplings(), axis.name()));
  }

  /** That of an ordinary model. */
  public static NoiseFamily of(NoiseProcess process) {
    return new NoiseFamily(
        Span.of(List.of(process.chart().theory())),
        process,
        List.of(process.spread()),
        List.of(Math.sqrt(process.stiffness())));
  }

  /** The theory at its home. */
  public Theory theory() {
    return home.chart().theory();
  }

  /** The process of a theory in its span. */
  public NoiseProcess at(Theory theory) {
    if (span.isPoint()) {
      return home;
    }
    double[] basis = span.basis(theory);
    double force = force(basis);
    return new NoiseProcess(
        home.noise(), home.on(theory).chart(), home.strength(), spread(basis), force * force);
  }

  /** The spread, given the values of the polynomials. */
  public double spread(double[] basis) {
    return home.chart().space().isCompact() ? 1 : scale(spreads, basis);
  }

  /** The same for the root of the stiffness. */
  public double force(double[] basis) {
    return scale(forces, basis);
  }

  private static double scale(List<Double> coefficients, double[] basis) {
    double value = Sums.dot(coefficients.stream().mapToDouble(c -> c).toArray(), basis);
    return Math.max(value, FLOOR * Math.abs(coefficients.get(0)));
  }

  /** The theory at a random point of the span, on a lattice. */
  public Theory somewhere(Lattice lattice, Rng random) {
    return span.isPoint()
        ? theory()
        : theory().with(lattice, span.placed(theory().couplings(), axis -> axis.random(random)));
  }
}
