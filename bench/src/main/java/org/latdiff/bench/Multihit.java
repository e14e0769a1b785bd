package org.latdiff.bench;

import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.latdiff.Progress;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Observable;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.gauge.WilsonAction;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.Variates;
import org.latdiff.variates.internal.bases.Bases;
import org.latdiff.variates.internal.bases.HeadTraining;
import org.latdiff.variates.internal.bases.TrainedHeads;

/**
 * Control variates against link integration, which is multihit with infinitely many hits. That puts
 * a link's mean at fixed neighbours in its place, for any links of a loop that share no plaquette.
 */
final class Multihit {
  private static final GaugeGroup GROUP = GaugeGroup.SU2;
  private static final UnitaryLinks SPACE = new UnitaryLinks(GROUP, Lattice.of(8, 8, 8));
  private static final WilsonAction ACTION = new WilsonAction(SPACE, 5);
  private static final List<String> NAMES = List.of("plaquette", "wilson_2x2");
  private static final int FIELDS = 4096;

  /** About two minutes of one thread. */
  private static final int UPDATES = 1280;

  private Multihit() {}

  static String report() {
    Theory theory = SuN.of(2, SPACE.lattice(), ACTION.beta());
    double began = CpuClock.seconds();
    StoredEnsemble fields = StoredEnsemble.of(Hmc.of(theory).threads(1).generate(FIELDS, 2));
    String making = cost("the chains", began);
    List<Observable> loops =
        theory.observables().stream().filter(each -> NAMES.contains(each.name())).toList();
    began = CpuClock.seconds();
    try (MeasuredTable table = new MeasuredTable(fields, loops, List.of(), 1)) {
      Summary plain = Summary.of(table, Summary.usualEstimator(fields));
      String measuring = cost("plain loops", began);
      began = CpuClock.seconds();
      TrainedHeads heads =
          new HeadTraining(fields, Settings.NONE.with(TrainingSettings.UPDATES, UPDATES), 1, 1)
              .run(null, Progress.SILENT, Duration.ofDays(1), state -> {});
      String training = Text.format("training took %.0f s%n", CpuClock.seconds() - began);
      return making
          + measuring
          + integrated(fields, plain)
          + improved("fixed variates", table, Bases.fixed(fields))
          + improved("learned heads", table, Bases.learned(fields, heads))
          + training;
    }
  }

  private static String cost(String job, double began) {
    return Text.format("%s: %.2f ms a field%n", job, 1e3 * (CpuClock.seconds() - began) / FIELDS);
  }

  private static String improved(String label, MeasuredTable table, Supplier<Variates> basis) {
    double began = CpuClock.seconds();
    Summary summary = Improvement.of(table, basis, 1, rows -> {});
    return cost(label + ", with the force", began) + gains(summary, summary.plain().orElseThrow());
  }

  private static String integrated(StoredEnsemble fields, Summary plain) {
    double began = CpuClock.seconds();
    List<Observable> loops =
        List.of(
            Observable.mean(NAMES.get(0), (theory, links) -> plaquette(links)),
            Observable.mean(NAMES.get(1), (theory, links) -> square(links)));
    try (MeasuredTable table = new MeasuredTable(fields, loops, List.of(), 1)) {
      Summary summary = Summary.of(table, Summary.usualEstimator(fields));
      return cost("link integration, in place of plain loops", began) + gains(summary, plain);
    }
  }

  private static String gains(Summary summary, Summary plain) {
    StringBuilder text = new StringBuilder();
    for (String name : NAMES) {
      Estimate ours = summary.estimate(name);
      double ratio = plain.estimate(name).error() / ours.error();
      text.append(
          Text.format(
              "  %s = %s, plain %s; gain %.1f%n", name, ours, plain.estimate(name), ratio * ratio));
    }
    return text.toString();
  }

  /** With W = U A the sum of a link's plaquettes, and k = √det W, Ū = W† U I₂(βk) / k I₁(βk). */
  private static double[] meanLinks(double[] links) {
    int volume = SPACE.lattice().volume();
    double[] means = new double[links.length];
    double[] w = new double[4 * GROUP.size()];
    for (int link = 0; link < SPACE.links(); link++) {
      ACTION.loopsThrough(links, link / volume, link % volume, w);
      double k = Math.sqrt(GROUP.overlap(w, 0, w, 0));
      // The continued fraction of I_n / I_(n − 1), from far above βk.
      double ratio = 0;
      for (int n = 40; n >= 2; n--) {
        ratio = 1 / (2 * n / (ACTION.beta() * k) + ratio);
      }
      Sums.scale(ratio / k, w, w);
      GROUP.multiply(w, 0, true, links, link * GROUP.size(), false, means, link * GROUP.size());
    }
    return means;
  }

  /** Only one link of a plaquette can be integrated, so each takes its turn. */
  private static double plaquette(double[] links) {
    double[] means = meanLinks(links);
    double[] w = new double[4 * GROUP.size()];
    int volume = SPACE.lattice().volume();
    double sum = 0;
    for (int link = 0; link < SPACE.links(); link++) {
      int at = link * GROUP.size();
      ACTION.loopsThrough(links, link / volume, link % volume, w);
      GROUP.multiply(w, 0, true, links, at, false, w, GROUP.size());
      sum += GROUP.overlap(means, at, w, GROUP.size());
    }
    return sum / (4 * ACTION.plaquettes());
  }

  /** The 2x2 loop with one link of each corner integrated, as the mean of all 16 choices. */
  private static double square(double[] links) {
    double[] means = meanLinks(links);
    Lattice lattice = SPACE.lattice();
    double sum = 0;
    for (int mu = 0; mu < lattice.dimension(); mu++) {
      for (int nu = mu + 1; nu < lattice.dimension(); nu++) {
        for (int x = 0; x < lattice.volume(); x++) {
          sum += square(links, means, x, new int[] {mu, nu, nu, ~mu, ~mu, ~nu, ~nu, mu});
        }
      }
    }
    return sum / ACTION.plaquettes();
  }

  /** The steps go round from the middle of a side, and the reverse of axis μ is written ~μ. */
  private static double square(double[] links, double[] means, int start, int[] steps) {
    int size = GROUP.size();
    double[] loop = GROUP.identity();
    double[] corner = new double[size];
    double[] other = new double[size];
    int[] at = new int[steps.length];
    int site = start;
    for (int i = 0; i < steps.length; i++) {
      int axis = Math.max(steps[i], ~steps[i]);
      int next = SPACE.lattice().step(site, axis, steps[i] < 0 ? -1 : 1);
      at[i] = SPACE.at(axis, steps[i] < 0 ? next : site);
      site = next;
    }
    for (int i = 0; i < steps.length; i += 2) {
      GROUP.multiply(means, at[i], steps[i] < 0, links, at[i + 1], steps[i + 1] < 0, corner, 0);
      GROUP.multiply(links, at[i], steps[i] < 0, means, at[i + 1], steps[i + 1] < 0, other, 0);
      Sums.addScaled(1, other, corner);
      GROUP.multiply(loop, 0, false, corner, 0, false, other, 0);
      Sums.scale(0.5, other, loop);
    }
    return GROUP.overlap(loop, 0, GROUP.identity(), 0);
  }
}
