package org.latdiff.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.latdiff.Warning;
import org.latdiff.analysis.Analysis;
import org.latdiff.analysis.ModelCheck;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.Trainer;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Schwinger;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/**
 * How often healthy small ensembles are doubted, and how often their errors cover the exact value.
 */
final class HealthyEnsembles {
  private static final List<Theory> THEORIES =
      List.of(
          Toy.of(1, 0.4),
          Toy.of(-1, 0.4),
          Phi4.of(Lattice.of(4, 4), 0.3, 0),
          Phi4.of(Lattice.of(4, 4), 0.67, 0.5),
          U1.of(Lattice.of(4, 4), 1),
          U1.of(Lattice.of(6, 6), 3));

  /** Their models take longer to train, so only their chains are tried. */
  private static final List<Theory> CHAINS_ONLY =
      List.of(
          SuN.of(2, Lattice.of(4, 4), 2),
          U1.of(Lattice.of(3, 3, 3), 2),
          Schwinger.of(Lattice.of(4, 4), 1, 0.22));

  private static final int SEEDS = 50;

  /** The outcomes of one kind of ensemble. */
  private static final class Score {
    private final List<String> doubts = new ArrayList<>();
    private final List<Double> coverages = new ArrayList<>();
    private int trials;

    void add(
        Theory theory,
        List<Warning> warnings,
        Map<String, Estimate> estimates,
        Optional<Estimate> logZ) {
      trials++;
      warnings.stream()
          .filter(Warning::isDoubt)
          .findFirst()
          .ifPresent(doubt -> doubts.add(Theories.describe(theory) + ": " + doubt.text()));
      List<Boolean> hits = new ArrayList<>();
      theory
          .exactValues()
          .forEach(
              (name, truth) ->
                  Optional.ofNullable(estimates.get(name))
                      .ifPresent(estimate -> hits.add(covers(estimate, truth))));
      logZ.ifPresent(
          estimate -> theory.exactLogZ().ifPresent(truth -> hits.add(covers(estimate, truth))));
      // The estimates of one ensemble are correlated, so it counts once.
      hits.stream().mapToDouble(hit -> hit ? 1 : 0).average().ifPresent(coverages::add);
    }

    private static boolean covers(Estimate estimate, double truth) {
      return Math.abs(estimate.value() - truth) <= estimate.error();
    }

    String report(String kind) {
      double[] shares = coverages.stream().mapToDouble(share -> share).toArray();
      return Text.format(
              "%s: %d of %d not trusted; one error covers the truth in a share of %s\n",
              kind,
              doubts.size(),
              trials,
              Estimate.of(Sums.mean(shares), Sums.spread(shares) / Math.sqrt(shares.length)))
          + doubts.stream().map(doubt -> "  " + doubt + "\n").collect(Collectors.joining());
    }
  }

  private HealthyEnsembles() {}

  static String report() {
    Score chains = new Score();
    Score draws = new Score();
    Score checks = new Score();
    Score improved = new Score();
    Score nearby = new Score();
    Score others = new Score();
    for (Theory theory : THEORIES) {
      Model model = Trainer.of(theory).updates(3000).fit(Hmc.of(theory).generate(8192, 0), 0);
      for (int seed = 1; seed <= SEEDS; seed++) {
        int size = 512 << seed % 3;
        Ensemble fields = Hmc.of(theory).generate(size, seed);
        Analysis chain = Analysis.of(fields);
        chains.add(theory, chain.checks(), chain.estimates(), chain.logZ());
        Analysis better = Analysis.improved(fields);
        improved.add(theory, better.checks(), better.estimates(), Optional.empty());
        Map<String, Double> couplings = new LinkedHashMap<>(theory.couplings());
        couplings.replaceAll((name, value) -> 1.02 * value);
        Analysis shifted = Analysis.at(fields, couplings);
        nearby.add(
            theory.with(theory.lattice(), couplings),
            shifted.checks(),
            shifted.estimates(),
            shifted.logZ());
        ModelCheck check = ModelCheck.of(model, fields, SEEDS + seed);
        checks.add(theory, check.checks(), Map.of(), Optional.of(check.logZ()));
        Analysis drawn = Analysis.of(Sampler.of(model).draw(size, seed));
        draws.add(theory, drawn.checks(), drawn.estimates(), drawn.logZ());
      }
    }
    for (Theory theory : CHAINS_ONLY) {
      for (int seed = 1; seed <= SEEDS; seed++) {
        Analysis chain = Analysis.of(Hmc.of(theory).generate(512, seed));
        others.add(theory, chain.checks(), chain.estimates(), Optional.empty());
      }
    }
    return chains.report("chains")
        + others.report("other chains")
        + improved.report("improved chains")
        + nearby.report("chains at couplings 2% higher")
        + draws.report("draws")
        + checks.report("checks");
  }
}
