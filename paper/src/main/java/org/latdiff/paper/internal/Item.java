package org.latdiff.paper.internal;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Text;

/** One of the paper's tables or figures. */
record Item(String name, String subject, List<Need> needs, Consumer<Lab> maker) {
  /**
   * A model that an item uses. Equal needs of several items are paid for once.
   *
   * @param samplings how many ensembles of the budget's size it draws, or their worth in time
   */
  record Need(Recipe recipe, double samplings) {}

  private static final List<Need> TOYS = needs(Recipe.TOYS.stream(), 1);
  private static final List<Need> PHI4 = needs(Stream.of(Recipe.bestPhi4(8)), 1);
  private static final List<Need> GAUGE = needs(Stream.of(GaugeItems.SHOWN), 1);

  /** In the paper's order. */
  static final List<Item> ALL =
      List.of(
          new Item(
              "forward-process",
              "the variance-preserving forward process",
              List.of(),
              ToyFigures::forwardProcess),
          new Item("toy-scores", "the toy's learned scores", TOYS, ToyFigures::scores),
          new Item(
              "toy-histograms",
              "the toy's samples beside HMC, and its ESS",
              TOYS,
              ToyFigures::histograms),
          new Item(
              "toy-action",
              "the toy's effective action at several times",
              TOYS,
              ToyFigures::effectiveAction),
          new Item(
              "toy-density",
              "the toy's effective action and density over time",
              TOYS,
              ToyFigures::density),
          new Item(
              "phi4-denoising",
              "a 32x32 field and the magnetisation along the reverse process",
              needs(Stream.of(Recipe.DEEP), 0.05),
              Phi4Figures::denoising),
          new Item("table1", "observables of phi4 on 8x8", PHI4, Phi4Tables::observables),
          new Item(
              "phi4-autocorrelation",
              "autocorrelation of M against plain HMC",
              needs(Stream.of(Recipe.bestPhi4(8), Recipe.bestPhi4(16)), 1),
              Phi4Figures::autocorrelation),
          new Item("phi4-actions", "S against S_eff", PHI4, Phi4Figures::actions),
          new Item(
              "table2",
              "symmetry, force term and solver on 8x8",
              needs(Stream.concat(Phi4Tables.variants(8, false), Phi4Tables.variants(8, true)), 2),
              Phi4Tables::qualityOnEight),
          new Item(
              "table3",
              "symmetry on 16x16",
              needs(Phi4Tables.variants(16, false), 1),
              Phi4Tables::qualityOnSixteen),
          new Item(
              "u1-reverse",
              "plaquette, Q and chi_Q along the reverse process",
              GAUGE,
              GaugeItems::reverseProcess),
          new Item(
              "u1-autocorrelation",
              "autocorrelation of Q against plain HMC",
              needs(GaugeItems.recipes(3), 1),
              GaugeItems::autocorrelation),
          new Item(
              "wilson-loops",
              "Wilson loops against the exact values",
              GAUGE,
              GaugeItems::wilsonLoops),
          new Item(
              "table4",
              "observables and ESS of U(1)",
              needs(GaugeItems.recipes(1), 1),
              GaugeItems::observables),
          new Item(
              "hutchinson",
              "what Hutchinson's trace costs, against the exact one",
              needs(HutchinsonCost.RECIPES.stream(), 4),
              HutchinsonCost::measure));

  private static List<Need> needs(Stream<Recipe> recipes, double samplings) {
    return recipes.map(recipe -> new Need(recipe, samplings)).toList();
  }

  /** The item of this name, or every item for {@code all}. */
  static List<Item> named(String name) {
    List<Item> chosen =
        ALL.stream().filter(item -> name.equals("all") || item.name().equals(name)).toList();
    if (chosen.isEmpty()) {
      throw new BadInputException(
          Text.unknown(
              "item",
              name,
              Stream.concat(ALL.stream().map(Item::name), Stream.of("all")).toList()));
    }
    return chosen;
  }
}
