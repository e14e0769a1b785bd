package org.latdiff.bench;

import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latdiff.Progress;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.FunctionOfMeans;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.On;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.update.ClusterUpdate;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.bases.Bases;
import org.latdiff.variates.internal.bases.HeadTraining;
import org.latdiff.variates.internal.bases.TrainedHeads;

/**
 * The susceptibility and the mass of O(N) spins on 16x16, by single clusters with their own
 * estimators, and by the chain of {@code generate} with control variates and without.
 */
final class SpinRates {
  private static final int FIELDS = 24_576;
  private static final int UPDATES = 2048;

  /** The clusters of one row, and the rows. */
  private static final int CLUSTERS = 32;

  private static final int ROWS = 16_384;

  private final On theory;
  private final List<Observable> observables;
  private final StringBuilder text = new StringBuilder();

  private SpinRates(int components, double beta) {
    this.theory = On.of(components, Lattice.of(16, 16), beta);
    this.observables = List.of(On.SUSCEPTIBILITY, theory.correlators().get(1).entries().get(4));
  }

  static String heisenberg() {
    return new SpinRates(3, 1.3).report();
  }

  static String xy() {
    return new SpinRates(2, 1.1).report();
  }

  /** Chains and clusters are timed once they are compiled. All is counted but the training. */
  private String report() {
    double began = CpuClock.seconds();
    TrainedHeads heads =
        new HeadTraining(chains(1024), Settings.NONE.with(TrainingSettings.UPDATES, UPDATES), 1, 1)
            .run(null, Progress.SILENT, Duration.ofDays(1), state -> {});
    text.append(
        Text.format(
            "%s: 1 / (error^2 seconds), after %.0f s of training%n",
            Theories.describe(theory), CpuClock.seconds() - began));
    clusters();
    StoredEnsemble fields = chains(FIELDS);
    double making = Double.POSITIVE_INFINITY;
    for (int run = 0; run < 3; run++) {
      began = CpuClock.seconds();
      chains(FIELDS);
      making = Math.min(making, CpuClock.seconds() - began);
    }
    timed("plain", making, () -> Summary.of(fields, Summary.usualEstimator(fields), 1));
    timed("fixed", making, () -> Improvement.of(fields, Bases.fixed(fields), 1));
    timed("learned", making, () -> Improvement.of(fields, Bases.learned(fields, heads), 1));
    return text.toString();
  }

  private StoredEnsemble chains(int size) {
    return StoredEnsemble.of(Hmc.of(theory).threads(1).generate(size, 2));
  }

  private void timed(String label, double making, Supplier<Summary> analysis) {
    double began = CpuClock.seconds();
    Summary summary = analysis.get();
    line(label, making + CpuClock.seconds() - began, each -> summary.entries().get(each.name()));
    summary.warnings().forEach(each -> text.append("    ").append(each.text()).append('\n'));
  }

  private void clusters() {
    ClusterUpdate update = Description.of(theory).plugin().clusters(theory).orElseThrow();
    List<Measurement> columns = update.estimated();
    Rng random = Rng.of(1, "clusters", 0);
    double[] field = Spaces.of(theory).cold();
    ChainHistory history = new ChainHistory(columns.size(), List.of(ROWS));
    double began = 0;
    for (int row = -ROWS / 8; row < ROWS; row++) {
      began = row == 0 ? CpuClock.seconds() : began;
      double[] sums = new double[columns.size()];
      IntStream.range(0, CLUSTERS).forEach(cluster -> update.flip(field, random, sums));
      Sums.scale(1.0 / CLUSTERS, sums, sums);
      if (row >= 0) {
        history.add(sums);
      }
    }
    line(
        "clusters",
        CpuClock.seconds() - began,
        each ->
            history
                .estimate(
                    new FunctionOfMeans(
                        each.measurements().stream().mapToInt(columns::indexOf).toArray(),
                        means -> each.value(theory, means)))
                .estimate());
  }

  private void line(String label, double seconds, Function<Observable, Estimate> estimates) {
    text.append(Text.format("  %-8s %4.1f s", label, seconds));
    for (Observable each : observables) {
      Estimate estimate = estimates.apply(each);
      text.append(
          Text.format(
              "   %s = %s: %.3g",
              each.name(), estimate, 1 / (estimate.error() * estimate.error() * seconds)));
    }
    text.append('\n');
  }
}
