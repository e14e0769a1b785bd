package org.latdiff.bench;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.analysis.Analysis;
import org.latdiff.analysis.Fit;
import org.latdiff.analysis.internal.fit.CorrelatorData;
import org.latdiff.analysis.internal.fit.CorrelatorFit;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;

/** How often one error of a fitted mass covers the truth, with no setting given. */
final class FitCoverage {
  private static final int SEEDS = 200;

  private FitCoverage() {}

  static String report() {
    return "correlator                         trusted  within 1 error  beyond 3\n"
        + row("free field, 4x32", 0.4, seed -> free(0.4, seed))
        + row("two states, periodic", 0.3, madeUp(32, t -> cosh(0.3, t) + 0.8 * cosh(0.8, t), 0))
        + row(
            "two states, open",
            0.3,
            madeUp(24, t -> Math.exp(-0.3 * t) + 0.8 * Math.exp(-0.8 * t), 0.1))
        + row(
            "two close states, open",
            0.4,
            madeUp(24, t -> Math.exp(-0.4 * t) + Math.exp(-0.55 * t), 0.2));
  }

  private record Outcome(Estimate mass, boolean trusted) {}

  private static double cosh(double mass, int t) {
    return Math.exp(-mass * t) + Math.exp(-mass * (32 - t));
  }

  private static Outcome free(double mass, int seed) {
    Theory theory = Phi4.of(Lattice.of(4, 32), 1 / (Math.cosh(mass) + 1), 0);
    Fit fit =
        Analysis.of(Hmc.of(theory).plain(4, 0.3).thinning(6).threads(1).generate(2048, seed))
            .fit(Settings.NONE);
    return new Outcome(fit.mass(), fit.trusted());
  }

  /**
   * 500 configurations with a noise of a tenth, which grows at a rate. Neighbouring times have a
   * correlation of 0.8, and neighbouring configurations one of 0.6.
   */
  private static IntFunction<Outcome> madeUp(int times, IntToDoubleFunction curve, double growth) {
    return seed -> {
      Rng random = Rng.of(seed, "correlator", 0);
      double[][] series = new double[times][500];
      double[] noise = new double[times];
      for (int row = 0; row < series[0].length; row++) {
        double fresh = random.gaussian();
        for (int t = 0; t < times; t++) {
          fresh = 0.8 * fresh + 0.6 * random.gaussian();
          noise[t] = row == 0 ? fresh : 0.6 * noise[t] + 0.8 * fresh;
          series[t][row] = curve.applyAsDouble(t) * (1 + 0.1 * Math.exp(growth * t) * noise[t]);
        }
      }
      CorrelatorFit fit =
          CorrelatorFit.of(
              CorrelatorData.of(series, own -> GammaMethod.analyseWithGaps(List.of(own))),
              Settings.NONE);
      return new Outcome(fit.mass().estimate(), Warning.trusted(fit.checks()));
    };
  }

  private static String row(String name, double truth, IntFunction<Outcome> trial) {
    double[] distances =
        IntStream.rangeClosed(1, SEEDS)
            .mapToObj(trial)
            .filter(Outcome::trusted)
            .mapToDouble(each -> Math.abs(each.mass().value() - truth) / each.mass().error())
            .toArray();
    return Text.format(
        "%-34s %7d  %13.0f%%  %8d\n",
        name,
        distances.length,
        100.0 * Arrays.stream(distances).filter(errors -> errors <= 1).count() / distances.length,
        Arrays.stream(distances).filter(errors -> errors > 3).count());
  }
}
