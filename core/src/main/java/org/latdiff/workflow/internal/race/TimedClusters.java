package org.latdiff.workflow.internal.race;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.mcmc.internal.TimedChains.Rate;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.update.ClusterUpdate;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;

/**
 * A hot and a cold chain of single clusters. An observable takes the clusters' own estimators if
 * they cover it and are the faster, and otherwise pays for measuring whole fields.
 */
final class TimedClusters {
  private static final int CHAINS = 2;
  private static final int MOST_ROWS = 1 << 16;
  private static final int LEAST_ROWS = 64;

  /** In units of the volume, as is the next. */
  private static final int WARM_UP = 400;

  /** What the clusters of a row flip, at least, so that reading the clock costs little. */
  private static final int ROW = 4;

  private final Theory theory;
  private final ClusterUpdate update;
  private final Measurements measurements;
  private final List<double[]> plain = new ArrayList<>();
  private final List<double[]> clustered = new ArrayList<>();
  private double updating;

  private TimedClusters(Theory theory, ClusterUpdate update) {
    this.theory = theory;
    this.update = update;
    this.measurements = new Measurements(theory, theory.observables());
  }

  /** Nothing if the theory has no clusters. */
  static Optional<Contender> race(Theory theory, double seconds, long seed) {
    return Description.of(theory)
        .plugin()
        .clusters(theory)
        .map(update -> new TimedClusters(theory, update).run(seconds, seed));
  }

  private Contender run(double seconds, long seed) {
    Rng random = Rng.of(seed, "race of clusters", 0);
    List<double[]> fields = List.of(Spaces.of(theory).hot(random), Spaces.of(theory).cold());
    double[] unused = new double[update.estimated().size()];
    long[] flips = new long[2];
    Runnable sweep =
        () ->
            fields.forEach(
                field -> {
                  for (long end = flips[1] + theory.lattice().volume();
                      flips[1] < end;
                      flips[0]++) {
                    flips[1] += update.flip(field, random, unused);
                  }
                });
    IntStream.range(0, WARM_UP).forEach(n -> sweep.run());
    double sweeps = seconds / TimedModel.warmUp(sweep, seconds / 8);
    double between = Math.max(ROW, sweeps / MOST_ROWS);
    // A count that depended on the sizes of a row's own clusters would bias it.
    int clusters = (int) Math.ceil(between * theory.lattice().volume() * flips[0] / flips[1]);
    int rows = (int) Math.max(LEAST_ROWS, sweeps / between);
    for (double[] field : fields) {
      IntStream.range(0, rows).forEach(row -> addRow(field, clusters, random));
    }
    return contender(fields.get(0), clusters);
  }

  private void addRow(double[] field, int clusters, Rng random) {
    List<Measurement> estimated = update.estimated();
    double[] sums = new double[estimated.size()];
    updating -= CpuClock.seconds();
    for (int cluster = 0; cluster < clusters; cluster++) {
      update.flip(field, random, sums);
    }
    updating += CpuClock.seconds();
    Spaces.of(theory).normalise(field);
    double[] row = measurements.row(field);
    plain.add(row.clone());
    for (int c = 0; c < row.length; c++) {
      int own = estimated.indexOf(measurements.columns().get(c));
      row[c] = own < 0 ? row[c] : sums[own] / clusters;
    }
    clustered.add(row);
  }

  /**
   * The plain error tells the spread of an observable, and so what an independent sample is worth.
   */
  private Contender contender(double[] field, int clusters) {
    Summary whole = Recorded.summary(theory, CHAINS, theory.observables(), plain);
    Summary sharp = Recorded.summary(theory, CHAINS, theory.observables(), clustered);
    Findings findings = Findings.of(whole, List.of());
    Map<String, Estimate> estimates = new LinkedHashMap<>(findings.estimates());
    Map<String, Rate> rates = new LinkedHashMap<>();
    for (Observable observable : theory.observables()) {
      String name = observable.name();
      Estimate spread = whole.estimate(name);
      double independent = plain.size() / (2 * spread.tauInt().orElse(Double.NaN));
      double rate =
          independent / (updating + plain.size() * measurements.seconds(observable, field));
      double own =
          independent * StrictMath.pow(spread.error() / sharp.estimate(name).error(), 2) / updating;
      if (update.estimated().containsAll(observable.measurements()) && own > rate) {
        rate = own;
        estimates.computeIfPresent(name, (unused, before) -> sharp.estimate(name));
      }
      rates.put(name, new Rate(rate, Double.isNaN(rate)));
    }
    return new Contender(
        "clusters",
        "clusters",
        rates,
        new Findings(estimates, findings.checks(), findings.isSound()),
        Text.format(
            "%s single clusters a second, with their own estimators where those are faster",
            Contender.shown((double) clusters * plain.size() / updating)));
  }
}
