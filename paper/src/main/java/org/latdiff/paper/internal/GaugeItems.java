package org.latdiff.paper.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.report.internal.Colours;
import org.latdiff.report.internal.Diagnostics;
import org.latdiff.report.internal.Readings;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.report.internal.figure.Series;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** The figures and the table of section 5. */
final class GaugeItems {
  static final Recipe SHOWN = Recipe.u1(8, 3);
  private static final int TEST_FIELDS = 8192;
  private static final int STOPS = 33;

  private GaugeItems() {}

  /** Both lattices, from this β up to 5. */
  static Stream<Recipe> recipes(int lowestBeta) {
    return Stream.of(8, 16)
        .flatMap(
            extent ->
                IntStream.rangeClosed(lowestBeta, 5).mapToObj(beta -> Recipe.u1(extent, beta)));
  }

  private static String beta(Recipe recipe) {
    return Text.number(((U1) recipe.theory()).beta());
  }

  private static String label(Recipe recipe) {
    return recipe.theory().lattice() + ", β = " + beta(recipe);
  }

  private static double exact(Recipe recipe, Observable observable) {
    return Objects.requireNonNull(recipe.theory().exactValues().get(observable.name()));
  }

  static void reverseProcess(Lab lab) {
    TrainedModel model = lab.model(SHOWN);
    Theory theory = SHOWN.theory();
    int count = lab.budget().draws();
    double[][] plaquettes = new double[STOPS][count];
    Measurement plaquette = U1.PLAQUETTE.measurements().get(0);
    double[][] charges =
        ReverseStops.measure(
            lab,
            model,
            STOPS,
            count,
            (stop, draw, field) -> plaquettes[stop][draw] = plaquette.of(theory, field),
            U1.TOPOLOGICAL_CHARGE);
    double[] tau = Series.range(0, 1, STOPS);
    DiskEnsemble chains = lab.testSet(theory, TEST_FIELDS);
    Summary hmc = lab.summary("HMC", chains);
    Function<Observable, Series> target =
        o ->
            Series.of(
                "HMC",
                Series.Style.DASHED,
                1,
                new double[] {0, 1},
                Collections.nCopies(2, hmc.estimate(o.name())));
    List<Estimate> spreads =
        Arrays.stream(plaquettes)
            .map(now -> Estimate.of(Sums.mean(now), Sums.spread(now)))
            .toList();
    List<Estimate> susceptibilities =
        Arrays.stream(charges)
            .map(
                now ->
                    Statistics.mean(
                        Arrays.stream(now).map(q -> q * q / theory.lattice().volume()).toArray()))
            .toList();
    double charge = new Readings(chains).of(U1.TOPOLOGICAL_CHARGE)[0];
    lab.figure(
        "u1-reverse",
        "Raw draws over reverse time, on "
            + label(SHOWN)
            + ". The plaquette's band is its spread between fields.",
        List.of(
            Plot.of("Plaquette", "reverse time τ", "P")
                .with(Series.of("model", Series.Style.LINE, 0, tau, spreads))
                .with(target.apply(U1.PLAQUETTE)),
            Plot.of("Charge of one field", "reverse time τ", "Q")
                .with(
                    Series.of(
                        "model",
                        Series.Style.STEPS,
                        0,
                        tau,
                        Arrays.stream(charges).mapToDouble(now -> now[0]).toArray()))
                .with(Series.guide("an HMC field", 1, 0, charge, 1, charge)),
            Plot.of("Topological susceptibility", "reverse time τ", "χ_Q")
                .with(Series.of("model", Series.Style.POINTS, 0, tau, susceptibilities))
                .with(target.apply(U1.TOPOLOGICAL_SUSCEPTIBILITY))));
  }

  static void autocorrelation(Lab lab) {
    Table table =
        lab.table(
            "u1-autocorrelation-tau",
            "τ_int(Q). Plain HMC keeps one field in 10 trajectories of 10 steps, as in the paper.",
            "L",
            "β",
            "model",
            "paper's model",
            "HMC",
            "paper's HMC");
    Iterator<List<String>> printed = PaperValues.of("charge").iterator();
    List<Plot> plots = new ArrayList<>();
    for (Recipe recipe : recipes(3).toList()) {
      DiskEnsemble draws = lab.draws(recipe);
      lab.summary(label(recipe), draws);
      Autocorrelation both =
          Autocorrelation.of(
              Plot.of(label(recipe), "t", "ρ(t) of Q"),
              U1.TOPOLOGICAL_CHARGE,
              draws,
              lab.plainChains(recipe.theory(), 10));
      plots.add(both.plot());
      List<String> paper = printed.next();
      table.add(
          recipe.theory().lattice().extent(0),
          beta(recipe),
          both.model(),
          paper.get(0),
          both.hmc(),
          paper.get(1));
    }
    lab.figure("u1-autocorrelation", Autocorrelation.CAPTION, plots);
  }

  static void wilsonLoops(Lab lab) {
    Map<String, DiskEnsemble> ensembles = new LinkedHashMap<>();
    ensembles.put("model", lab.draws(SHOWN));
    ensembles.put("HMC", lab.testSet(SHOWN.theory(), TEST_FIELDS));
    Summary model = lab.summary("model", Objects.requireNonNull(ensembles.get("model")));
    Summary hmc = lab.summary("HMC", Objects.requireNonNull(ensembles.get("HMC")));
    Table table =
        lab.table(
            "wilson-loops-values",
            label(SHOWN) + ". The paper plots these, and prints none.",
            "loop",
            "model, reweighted",
            "HMC",
            "exact");
    List<Observable> loops = new ArrayList<>();
    double[] areas = {1, 2, 4, 6, 9, 12, 16};
    for (int halfPerimeter = 2; halfPerimeter <= 8; halfPerimeter++) {
      Observable loop = U1.wilsonLoop(halfPerimeter / 2, (halfPerimeter + 1) / 2);
      loops.add(loop);
      table.add(
          loop.name(), model.estimate(loop.name()), hmc.estimate(loop.name()), exact(SHOWN, loop));
    }
    Plot plot =
        Plot.of("Wilson loops", "area", "⟨W⟩")
            .logarithmicY()
            .withExact(
                "exact", areas, loops.stream().mapToDouble(loop -> exact(SHOWN, loop)).toArray())
            .with(Series.of("HMC", Series.Style.POINTS, 1, areas, estimates(hmc, loops)))
            .with(
                Series.of(
                    "model, reweighted", Series.Style.POINTS, 0, areas, estimates(model, loops)));
    lab.figure(
        "wilson-loops",
        "The area law, and the distribution of the mean plaquette.",
        List.of(plot, Diagnostics.histogram("Plaquette", U1.PLAQUETTE, ensembles, new Colours())));
  }

  private static List<Estimate> estimates(Summary summary, List<Observable> observables) {
    return observables.stream().map(observable -> summary.estimate(observable.name())).toList();
  }

  static void observables(Lab lab) {
    Table table =
        lab.table(
            "table4",
            "The model's values are reweighted. The paper has 8192 fields in every row.",
            "L",
            "β",
            "ensemble",
            "⟨P⟩",
            "paper's ⟨P⟩",
            "exact ⟨P⟩",
            "χ_Q",
            "paper's χ_Q",
            "exact χ_Q",
            "ESS",
            "paper's ESS");
    Iterator<List<String>> printed = PaperValues.of("table4").iterator();
    for (Recipe recipe : recipes(1).toList()) {
      List<String> paper = printed.next();
      for (DiskEnsemble ensemble :
          List.of(lab.testSet(recipe.theory(), TEST_FIELDS), lab.draws(recipe))) {
        boolean model = ensemble.isWeighted();
        Summary summary = lab.summary(label(recipe) + (model ? "" : ", HMC"), ensemble);
        table.add(
            recipe.theory().lattice().extent(0),
            beta(recipe),
            model ? "model" : "HMC",
            summary.estimate(U1.PLAQUETTE.name()),
            paper.get(model ? 2 : 0),
            exact(recipe, U1.PLAQUETTE),
            summary.estimate(U1.TOPOLOGICAL_SUSCEPTIBILITY.name()),
            paper.get(model ? 3 : 1),
            exact(recipe, U1.TOPOLOGICAL_SUSCEPTIBILITY),
            model ? Statistics.ess(new Readings(ensemble).logWeights()) : "",
            model ? paper.get(4) : "");
      }
    }
  }
}
