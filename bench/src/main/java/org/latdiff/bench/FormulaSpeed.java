package org.latdiff.bench;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.Progress;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.io.TheoryFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Text;

/** Built-in theories against the same actions typed as formulas, each with its tuned chains. */
final class FormulaSpeed {
  private static final int FIELDS = 1 << 15;
  private static final int ROUNDS = 3;

  private FormulaSpeed() {}

  static String report() {
    Lattice lattice = Lattice.of(16, 16);
    return "independent samples of |M| a second on one thread, on 16x16\n"
        + compare(
            Phi4.of(lattice, 0.67, 0.5),
            TheoryFiles.parse(
                """
                action = "-kappa*phi*(phi[1,0] + phi[0,1]) + (1 - 2*lambda)*phi^2 + lambda*phi^4"
                couplings = {kappa = 0.67, lambda = 0.5}
                """,
                lattice));
  }

  /** The two take turns, and each keeps its best round, which leaves the compiler's time out. */
  private static String compare(Theory builtIn, Theory typed) {
    List<HmcJob> jobs =
        Stream.of(builtIn, typed)
            .map(
                theory ->
                    HmcJob.plan(
                        theory,
                        Settings.NONE.with(HmcSettings.CHAINS, 16),
                        FIELDS,
                        1,
                        1,
                        Progress.SILENT))
            .toList();
    double[] rates = new double[2];
    for (int round = 0; round < ROUNDS; round++) {
      Arrays.setAll(rates, k -> Math.max(rates[k], rate(jobs.get(k))));
    }
    return Text.format(
        "%s: built in %.0f (%s), typed %.0f (%s), ratio %.2f",
        builtIn, rates[0], scheme(jobs.get(0)), rates[1], scheme(jobs.get(1)), rates[1] / rates[0]);
  }

  private static String scheme(HmcJob job) {
    HmcPlan plan = (HmcPlan) job.provenance().plan();
    return plan.update() + " with " + plan.moves() + ", thinned by " + plan.thinning();
  }

  private static double rate(HmcJob job) {
    float[][] fields = new float[FIELDS][];
    double start = CpuClock.seconds();
    for (int first = 0; first < job.parts(); first += job.together()) {
      job.worker()
          .compute(
              IntStream.range(first, first + job.together())
                  .mapToObj(part -> new EnsembleJob.Rest(part, job.start(part), null))
                  .toList(),
              (index, field, logQ) -> fields[index] = field);
    }
    double seconds = CpuClock.seconds() - start;
    Observable size =
        job.theory().observables().stream()
            .filter(observable -> observable.name().equals(Phi4.ABS_MAGNETIZATION.name()))
            .findAny()
            .orElseThrow();
    Measurements measurements = new Measurements(job.theory(), List.of(size));
    ChainHistory history = new ChainHistory(1, job.provenance().replicas());
    for (float[] field : fields) {
      history.add(
          measurements.row(IntStream.range(0, field.length).mapToDouble(i -> field[i]).toArray()));
    }
    return FIELDS
        / (2 * measurements.estimate(size, history).estimate().tauInt().orElseThrow() * seconds);
  }
}
