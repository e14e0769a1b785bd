package org.latdiff.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Quadrature;
import org.latdiff.util.internal.Workers;

/**
 * Reference values of φ⁴ that owe nothing to a model: HMC for the observables, and thermodynamic
 * integration for log Z. The property {@code latdiff.repeats} averages that many independent runs.
 */
final class Phi4References {
  private static final int REPEATS = Integer.getInteger("latdiff.repeats", 1);

  /** Gauss's nodes crowd towards the ends, and so towards the critical κ, where ⟨H⟩ bends. */
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(20, 0, 1);

  /** H = Σ φ(x) φ(x + μ̂) = −∂S/∂κ. */
  private static final Observable HOPPING = Observable.mean("hopping", Phi4References::hopping);

  private static final List<Observable> SHOWN =
      List.of(
          Phi4.ABS_MAGNETIZATION, Phi4.ABS_SUSCEPTIBILITY, Phi4.BINDER, Observable.ACTION_DENSITY);

  private Phi4References() {}

  static String report() {
    List<Phi4> theories =
        List.of(
            Phi4.of(Lattice.of(2, 2), 0.67, 0.5),
            Phi4.of(Lattice.of(8, 8), 0.67, 0.5),
            Phi4.of(Lattice.of(16, 16), 0.67, 0.5),
            Phi4.of(Lattice.of(32, 32), 0.67, 0.5),
            Phi4.of(Lattice.of(8, 8), 0.6, 1));
    StringBuilder text = new StringBuilder();
    for (Phi4 theory : theories) {
      int fields = (1 << 19) / Math.max(8, theory.lattice().extent(0));
      text.append(theory + "\n  log Z " + logZ(theory, fields));
      measure(theory, SHOWN, 4 * fields)
          .forEach((name, estimate) -> text.append(", " + name + " " + estimate));
      text.append("\n");
    }
    return text.toString();
  }

  /** log Z(κ) = log Z(0) + ∫ ⟨H⟩ dκ, and at κ = 0 each site is an integral of its own. */
  private static Estimate logZ(Phi4 theory, int fields) {
    double lambda = theory.lambda();
    double site =
        Quadrature.integrate(
            phi -> Math.exp(-phi * phi * (1 - 2 * lambda + lambda * phi * phi)), -6, 6, 24);
    double value = theory.lattice().volume() * Math.log(site);
    double error = 0;
    for (int node = 0; node < RULE.getNumberOfPoints(); node++) {
      Phi4 there = Phi4.of(theory.lattice(), theory.kappa() * RULE.getPoint(node), lambda);
      Estimate hopping = measure(there, List.of(HOPPING), fields).values().iterator().next();
      double weight = theory.kappa() * RULE.getWeight(node);
      value += weight * hopping.value();
      error = Math.hypot(error, weight * hopping.error());
    }
    return Estimate.of(value, error);
  }

  private static double hopping(Theory theory, double[] phi) {
    double sum = 0;
    for (int axis = 0; axis < theory.lattice().dimension(); axis++) {
      for (int x = 0; x < phi.length; x++) {
        sum += phi[x] * phi[theory.lattice().forward(x, axis)];
      }
    }
    return sum;
  }

  private static Map<String, Estimate> measure(
      Phi4 theory, List<Observable> observables, int fields) {
    Map<String, Estimate> means = new LinkedHashMap<>();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      // Errors add in quadrature only if no two runs share a seed.
      long seed = ((long) repeat << 32) + theory.toString().hashCode();
      Summary summary =
          Summary.of(
              Hmc.of(theory).generate(fields, seed),
              AnalysisSettings.Estimator.CHAIN,
              observables,
              Workers.allCores());
      summary
          .warnings()
          .forEach(warning -> System.err.println(warning.about(theory.toString()).text()));
      summary
          .estimates()
          .forEach(
              (name, estimate) ->
                  means.merge(
                      name,
                      Estimate.of(estimate.value() / REPEATS, estimate.error() / REPEATS),
                      (a, b) ->
                          Estimate.of(a.value() + b.value(), Math.hypot(a.error(), b.error()))));
    }
    return means;
  }
}
