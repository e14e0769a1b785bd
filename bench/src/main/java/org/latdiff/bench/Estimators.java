package org.latdiff.bench;

import java.time.Duration;
import java.util.List;
import org.hipparchus.util.FastMath;
import org.latdiff.Progress;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.diffusion.Sampler;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.ModelFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.bases.Bases;
import org.latdiff.variates.internal.bases.HeadTraining;
import org.latdiff.variates.internal.bases.TrainedHeads;

/**
 * What control variates gain for φ⁴ after two minutes of training on one thread, and the rates that
 * follow.
 */
final class Estimators {
  private static final Settings BUDGET = Settings.NONE.with(TrainingSettings.MINUTES, 2.0);
  private static final int FIELDS = 16_384;

  private Estimators() {}

  private static Theory phi4(String lattice, double kappa, double lambda) {
    return Phi4.of(Lattice.parse(lattice), kappa, lambda);
  }

  private static StoredEnsemble chains(Theory theory, int size, long seed) {
    return StoredEnsemble.of(Hmc.of(theory).threads(1).generate(size, seed));
  }

  private static TrainedHeads trained(Theory theory) {
    return new HeadTraining(chains(theory, 1024, 1), BUDGET, 1, 1)
        .run(null, Progress.SILENT, Duration.ofDays(1), state -> {});
  }

  /**
   * The mass of a correlation length of 2.5 sites, on the lattice of training and on a larger one.
   */
  static String mass() {
    Theory theory = phi4("16x32", 0.6, 0.5);
    TrainedHeads heads = trained(theory);
    List<Measurement> three =
        theory.correlators().get(0).entries().subList(3, 6).stream()
            .map(each -> each.measurements().get(0))
            .toList();
    Observable mass =
        Observable.derived(
            "the mass from C(3), C(4) and C(5)",
            three,
            (own, c) -> FastMath.acosh((c[0] + c[2]) / (2 * c[1])));
    return gains(chains(theory, FIELDS, 2), heads, "effective_mass(4)", "phi(16)", "action_density")
        + gains(
            chains(phi4("32x64", 0.6, 0.5), FIELDS / 2, 2), heads, "effective_mass(4)", "phi(16)")
        + rates(theory, heads, mass, 4 * FIELDS);
  }

  /** Single numbers at the critical point, on chains and on a model's draws. */
  static String magnetization() {
    Theory theory = phi4("16x16", 0.67, 0.5);
    TrainedHeads heads = trained(theory);
    StoredEnsemble draws =
        StoredEnsemble.of(
            Sampler.of(ModelFiles.shipped("phi4-16-fast")).threads(1).draw(FIELDS / 2, 2));
    return gains(chains(theory, FIELDS, 2), heads, "abs_magnetization", "binder", "action_density")
        + gains(draws, heads, "abs_magnetization", "binder")
        + rates(theory, heads, Phi4.ABS_MAGNETIZATION, 8 * FIELDS);
  }

  /** A long correlation length, and a weak coupling. */
  static String correlators() {
    return gains(phi4("32x32", 0.65, 0.5), "effective_mass(4)", "phi(16)")
        + gains(phi4("16x16", 0.483062, 0.004861), "phi(8)");
  }

  /** Three dimensions, and the broken phase. */
  static String phases() {
    return gains(phi4("8x8x16", 0.36, 0.5), "effective_mass(2)", "susceptibility")
        + gains(phi4("16x16", 0.8, 0.5), "abs_magnetization", "abs_susceptibility", "phi(4)");
  }

  private static String gains(Theory theory, String... names) {
    return gains(chains(theory, FIELDS / 2, 2), trained(theory), names);
  }

  private static String gains(StoredEnsemble fields, TrainedHeads heads, String... names) {
    Summary fixed = Improvement.of(fields, Bases.fixed(fields), 1);
    Summary learned = Improvement.of(fields, Bases.learned(fields, heads), 1);
    StringBuilder text =
        new StringBuilder(
            Text.format(
                "%s, %d fields of %s, after %d updates%n",
                Theories.describe(fields.theory()),
                fields.size(),
                fields.provenance().plan().label(),
                heads.updates()));
    for (String name : names) {
      text.append(
          Text.format(
              "  %s = %s, plain %s; gain %.1f fixed, %.0f learned%n",
              name,
              learned.entries().get(name),
              learned.plain().orElseThrow().entries().get(name),
              fixed.gains().get(name),
              learned.gains().get(name)));
    }
    learned.warnings().forEach(each -> text.append("  ").append(each.text()).append('\n'));
    return text.toString();
  }

  /**
   * Everything but the training is counted: the pilot, the chains, the measurements, the variates,
   * their fit and the errors.
   */
  private static String rates(Theory theory, TrainedHeads heads, Observable observable, int size) {
    double began = CpuClock.seconds();
    StoredEnsemble fields = chains(theory, size, 3);
    double making = CpuClock.seconds() - began;
    boolean correlated = observable.measurements().size() > 1;
    try (MeasuredTable table =
        new MeasuredTable(
            fields,
            List.of(observable),
            correlated ? theory.correlators().subList(0, 1) : List.of(),
            1)) {
      Summary summary = Improvement.of(table, Bases.learned(fields, heads), 1, rows -> {});
      double seconds = CpuClock.seconds() - began;
      Estimate estimate = summary.estimate(observable.name());
      Estimate plain = summary.plain().orElseThrow().estimate(observable.name());
      double rate = 1 / (estimate.error() * estimate.error() * seconds);
      double variance = plain.error() * plain.error() * size / (2 * plain.tauInt().orElseThrow());
      return Text.format(
          "%s = %s in %.1f s, of which the chains took %.1f s: 1 / (error^2 seconds) = %.3g, or"
              + " %.3g independent samples a second%n",
          observable.name(), estimate, seconds, making, rate, rate * variance);
    }
  }
}
