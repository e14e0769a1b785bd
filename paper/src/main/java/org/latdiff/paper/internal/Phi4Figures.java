package org.latdiff.paper.internal;

import java.util.ArrayList;
import java.util.List;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.report.internal.Diagnostics;
import org.latdiff.report.internal.Readings;
import org.latdiff.report.internal.figure.Bins;
import org.latdiff.report.internal.figure.Figure;
import org.latdiff.report.internal.figure.Panel;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.theory.Phi4;
import org.latdiff.util.internal.Text;

/** The figures of section 4. */
final class Phi4Figures {
  private static final int STOPS = 5;

  private Phi4Figures() {}

  static void denoising(Lab lab) {
    TrainedModel model = lab.model(Recipe.DEEP);
    double[][] first = new double[STOPS][];
    ReverseStops.Watcher keeper =
        (stop, draw, field) -> {
          if (draw == 0) {
            first[stop] = field;
          }
        };
    double[][] magnetisations =
        ReverseStops.measure(
            lab, model, STOPS, Math.min(512, lab.budget().draws()), keeper, Phi4.MAGNETIZATION);
    double[] hmc = new Readings(lab.trainingSet(Recipe.DEEP)).of(Phi4.MAGNETIZATION);
    List<Panel> panels = new ArrayList<>();
    for (int stop = 0; stop < STOPS; stop++) {
      String title = "τ = " + Text.number((double) stop / (STOPS - 1));
      Bins bins = Bins.over(40, magnetisations[stop], hmc);
      Plot histogram =
          Plot.of(title, "M", "density").with(bins.outline("model, raw", 0, magnetisations[stop]));
      panels.add(stop, Diagnostics.picture(title, model.theory(), first[stop]));
      panels.add(stop < STOPS - 1 ? histogram : histogram.with(bins.outline("HMC", 1, hmc)));
    }
    lab.findings()
        .add(
            new Figure(
                "phi4-denoising",
                "One field, and the magnetisation of all, over reverse time: "
                    + model.theory()
                    + ".",
                STOPS,
                panels));
  }

  static void autocorrelation(Lab lab) {
    Table table =
        lab.table(
            "phi4-autocorrelation-tau",
            "τ_int(M). Plain HMC keeps one field in 20 trajectories of 10 steps, as in the paper.",
            "L",
            "model",
            "paper's model",
            "HMC",
            "paper's HMC");
    List<Plot> plots = new ArrayList<>();
    for (int extent : new int[] {8, 16}) {
      Recipe recipe = Recipe.bestPhi4(extent);
      DiskEnsemble draws = lab.draws(recipe);
      lab.summary("L = " + extent, draws);
      Plot axes = Plot.of(recipe.theory().lattice().toString(), "t", "ρ(t) of M");
      Autocorrelation both =
          Autocorrelation.of(axes, Phi4.MAGNETIZATION, draws, lab.plainChains(recipe.theory(), 20));
      plots.add(both.plot());
      List<String> paper = extent == 8 ? List.of("1.1", "5.4") : List.of("4.1", "14.5");
      table.add(extent, both.model(), paper.get(0), both.hmc(), paper.get(1));
    }
    lab.figure("phi4-autocorrelation", Autocorrelation.CAPTION, plots);
  }

  static void actions(Lab lab) {
    DiskEnsemble draws = lab.draws(Recipe.bestPhi4(8));
    Table table =
        lab.table(
            "phi4-actions-r2",
            "The share of the variance of S that S_eff explains at slope 1.",
            "R²",
            "paper's R²");
    table.add(lab.summary("8x8", draws).weights().orElseThrow().r2(), "0.9951");
    lab.figure(
        "phi4-actions",
        "The true action against the model's, on 8x8.",
        Diagnostics.actions(new Readings(draws), 0));
  }
}
