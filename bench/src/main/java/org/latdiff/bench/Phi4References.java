package org.latdiff.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.util.internal.Workers;
import org.latdiff.variates.internal.integration.ThermodynamicIntegration;

/**
 * Reference values of φ⁴ that owe nothing to a model: HMC for the observables, and thermodynamic
 * integration for log Z. The property {@code latdiff.repeats} makes each that many times as long.
 */
final class Phi4References {
  private static final int REPEATS = Integer.getInteger("latdiff.repeats", 1);

  /** Processor time for each log Z. */
  private static final double SECONDS = 120;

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
      Estimate logZ =
          ThermodynamicIntegration.run(theory, SECONDS * REPEATS, 1).orElseThrow().logZ();
      text.append(theory + "\n  log Z " + logZ);
      measure(theory).forEach((name, estimate) -> text.append(", " + name + " " + estimate));
      text.append("\n");
    }
    return text.toString();
  }

  private static Map<String, Estimate> measure(Phi4 theory) {
    int fields = (1 << 21) / Math.max(8, theory.lattice().extent(0));
    Map<String, Estimate> means = new LinkedHashMap<>();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      // Errors add in quadrature only if no two runs share a seed.
      long seed = ((long) repeat << 32) + theory.toString().hashCode();
      Summary summary =
          Summary.of(
              Hmc.of(theory).generate(fields, seed),
              AnalysisSettings.Estimator.CHAIN,
              SHOWN,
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
