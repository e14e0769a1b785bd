package org.latdiff.theories.internal.phi4;

import java.util.Map;
import java.util.TreeMap;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.util.internal.Require;

/**
 * The common ways to write the φ⁴ action. Each turns into ours, at the price of rescaling the
 * field.
 */
enum Convention {
  /** −κ φφ′ + (1 − 2λ) φ² + λ φ⁴. */
  LATDIFF(0, 0),
  /** The same with −2κ φφ′. */
  HOPPING(0, 0),
  /** ½ (∂φ)² + ½ m² φ² + λ φ⁴ / 4!. */
  FACTORIAL(0.5, 1.0 / 24),
  /** ½ (∂φ)² + ½ m² φ² + λ φ⁴ / 4. */
  QUARTER(0.5, 0.25),
  /** ½ (∂φ)² + ½ m² φ² + λ φ⁴. */
  HALF(0.5, 1),
  /** (∂φ)² + m² φ² + λ φ⁴. */
  UNIT(1, 1);

  private final double kinetic;
  private final double quartic;

  Convention(double kinetic, double quartic) {
    this.kinetic = kinetic;
    this.quartic = quartic;
  }

  /** The theory, from couplings in this convention. */
  TheoryPlugin.Converted convert(Lattice lattice, Map<String, Double> couplings) {
    if (couplings.containsKey("mass2") == (kinetic == 0)) {
      throw new BadInputException(
          "phi4 takes `kappa` with `convention` latdiff or hopping, and `mass2` with factorial"
              + " (lambda/4!), quarter (lambda/4), half (lambda) or unit (lambda, and no 1/2 on the"
              + " rest); give one such pair");
    }
    Map<String, Double> ours = new TreeMap<>(couplings);
    if (kinetic == 0) {
      ours.computeIfPresent("kappa", (key, kappa) -> this == HOPPING ? 2 * kappa : kappa);
      return new TheoryPlugin.Converted(Theories.create("phi4", lattice, ours), 1);
    }
    Require.absentUnless(false, couplings.get("kappa"), "kappa", "`convention` latdiff or hopping");
    double g = quartic * Require.notNegative("lambda", Theories.coupling(couplings, "lambda"));
    double b =
        kinetic
            * (2 * lattice.dimension()
                + Require.finite("mass2", Theories.coupling(couplings, "mass2")));
    // With φ = √u φ′, the φ′² term is 1 − 2λ′ when 2g u² + b u = 1.
    double u = 2 / (b + Math.sqrt(b * b + 8 * g));
    if (!Double.isFinite(u)) {
      throw new BadInputException(
          "with lambda = 0 and this mass2 the action is unbounded below; check them");
    }
    ours.remove("mass2");
    ours.putAll(Map.of("kappa", 2 * kinetic * u, "lambda", g * u * u));
    return new TheoryPlugin.Converted(Theories.create("phi4", lattice, ours), 1 / Math.sqrt(u));
  }
}
