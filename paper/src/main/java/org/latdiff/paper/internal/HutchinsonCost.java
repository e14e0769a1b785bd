package org.latdiff.paper.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.report.internal.Readings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/**
 * What the paper's trace does to the ESS and to log Z, against the exact trace on the same model.
 */
final class HutchinsonCost {
  static final List<Recipe> RECIPES = List.of(Recipe.bestPhi4(8), GaugeItems.SHOWN);

  private HutchinsonCost() {}

  static void measure(Lab lab) {
    Table table =
        lab.table(
            "hutchinson",
            "A model's rows share their draws of the prior. Changes are from its exact row, with"
                + " paired errors.",
            "model",
            "trace",
            "solver",
            "ESS",
            "change in ESS",
            "log Z",
            "change in log Z",
            "mean change in log w",
            "noise in log w");
    int steps = lab.budget().steps() / 4;
    List<Settings> rows =
        List.of(
            Budget.solving(Solver.RK4_GAUSS, Math.max(4, Math.min(32, steps)), 0),
            Budget.solving(Solver.RK4, steps, 10),
            Budget.solving(Solver.RK4, steps, 1),
            Budget.solving(Solver.EULER, 4 * steps, 10));
    for (Recipe recipe : RECIPES) {
      Path model = lab.modelFile(recipe, false);
      double[] exact = new Readings(lab.draws(model, rows.get(0))).logWeights();
      rows.forEach(
          row ->
              addRow(table, recipe, row, new Readings(lab.draws(model, row)).logWeights(), exact));
    }
  }

  private static void addRow(
      Table table, Recipe recipe, Settings row, double[] logWeights, double[] exact) {
    double[] change = logWeights.clone();
    Sums.addScaled(-1, exact, change);
    boolean first = !row.has(SamplingSettings.PROBES);
    Function<ToDoubleFunction<WeightedSums>, Object> paired =
        figure ->
            first
                ? ""
                : Statistics.bootstrap(
                    exact.length,
                    chosen ->
                        figure.applyAsDouble(Statistics.sums(logWeights, chosen))
                            - figure.applyAsDouble(Statistics.sums(exact, chosen)));
    table.add(
        recipe.theory().name() + " on 8x8",
        first ? "exact" : "probes: " + row.get(SamplingSettings.PROBES),
        row.get(SamplingSettings.STEPS) + " × " + Text.word(row.get(SamplingSettings.SOLVER)),
        Statistics.ess(logWeights),
        paired.apply(WeightedSums::ess),
        WeightedSums.of(Arrays.stream(logWeights)).logMeanWeight(),
        paired.apply(sums -> sums.logMeanWeight().value()),
        first ? "" : Statistics.mean(change),
        first ? Double.NaN : Sums.spread(change));
  }
}
