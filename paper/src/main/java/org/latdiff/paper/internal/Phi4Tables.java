package org.latdiff.paper.internal;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.WeightQuality;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.report.internal.Readings;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.TrainingSettings.Equivariance;
import org.latdiff.util.internal.Text;

/** Tables 1 to 3. */
final class Phi4Tables {
  private static final List<String> SYMMETRIES = List.of("{e}", "Z2", "T", "Z2×T");
  private static final String QUALITY =
      "KL is log Z − ⟨log w⟩. The paper's KL column is ⟨log q + S⟩, which cannot truly lie below"
          + " −log Z.";

  private Phi4Tables() {}

  static Stream<Recipe> variants(int extent, boolean guided) {
    return Arrays.stream(Equivariance.values())
        .map(symmetry -> Recipe.phi4(extent, symmetry, guided));
  }

  static void observables(Lab lab) {
    Recipe recipe = Recipe.bestPhi4(8);
    DiskEnsemble draws = lab.draws(recipe);
    Map<String, Summary> rows = new LinkedHashMap<>();
    rows.put("model, raw", Summary.of(draws, Estimator.RAW, lab.threads()));
    rows.put("model, reweighted", lab.summary("model", draws));
    rows.put("HMC, testing", lab.summary("HMC", lab.testSet(recipe.theory(), 1024)));
    rows.put("HMC, training", lab.summary("HMC", lab.trainingSet(recipe)));
    Table table =
        lab.table(
            "table1",
            recipe.theory() + ". The paper has 1024 fields in each row but the last.",
            "data",
            "fields",
            "⟨|M|⟩",
            "paper's ⟨|M|⟩",
            "χ′",
            "paper's χ′",
            "Binder",
            "paper's Binder");
    Iterator<List<String>> printed = PaperValues.of("table1").iterator();
    rows.forEach(
        (name, summary) -> {
          List<String> paper = printed.next();
          table.add(
              name,
              summary.size(),
              summary.estimate("abs_magnetization"),
              paper.get(0),
              summary.estimate("abs_susceptibility"),
              paper.get(1),
              summary.estimate("binder"),
              paper.get(2));
        });
  }

  static void qualityOnEight(Lab lab) {
    quality(
        lab,
        "table2",
        List.of(Solver.EULER, Solver.RK4),
        Stream.concat(variants(8, false), variants(8, true)).toList());
  }

  static void qualityOnSixteen(Lab lab) {
    quality(lab, "table3", List.of(Solver.EULER), variants(16, false).toList());
  }

  private static void quality(Lab lab, String name, List<Solver> solvers, List<Recipe> recipes) {
    Table table =
        lab.table(
            name,
            recipes.get(0).theory() + ". " + QUALITY,
            "solver",
            "force term",
            "symmetry",
            "NFE",
            "ESS",
            "paper's ESS",
            "acceptance",
            "paper's acceptance",
            "KL",
            "⟨log q + S⟩",
            "paper's KL");
    Iterator<List<String>> printed = PaperValues.of(name).iterator();
    for (Solver solver : solvers) {
      for (Recipe recipe : recipes) {
        DiskEnsemble draws = lab.draws(lab.modelFile(recipe, true), lab.budget().settings(solver));
        String symmetry =
            SYMMETRIES.get(Arrays.asList(Equivariance.values()).indexOf(recipe.symmetry()));
        WeightQuality weights =
            lab.summary(
                    Text.word(solver) + " " + symmetry + (recipe.guided() ? " with force" : ""),
                    draws)
                .weights()
                .orElseThrow();
        double[] logWeights = new Readings(draws).logWeights();
        List<String> paper = printed.next();
        table.add(
            Text.word(solver),
            recipe.guided() ? "on" : "off",
            symmetry,
            weights.evaluations(),
            Statistics.ess(logWeights),
            paper.get(0),
            Statistics.acceptance(logWeights),
            paper.get(1),
            Statistics.kl(logWeights),
            Statistics.mean(Arrays.stream(logWeights).map(value -> -value).toArray()),
            paper.get(2));
      }
    }
  }
}
