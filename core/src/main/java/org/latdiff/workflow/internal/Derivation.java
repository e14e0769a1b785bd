package org.latdiff.workflow.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.exchange.internal.export.Fluctuations;
import org.latdiff.formula.internal.Formula;
import org.latdiff.formula.internal.Graph;
import org.latdiff.formula.internal.Input;
import org.latdiff.formula.internal.Meaning;
import org.latdiff.formula.internal.Value;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.util.internal.Sums;

/** The functions of estimates that a user asks for, with errors from their fluctuations. */
public final class Derivation {
  /** A function must stay near its tangent while the estimates move by this many errors. */
  private static final double REACH = 2;

  /**
   * What the formulas give.
   *
   * @param fluctuations those that were given, and then those of the new estimates
   */
  public record Found(
      Map<String, Estimate> estimates, Fluctuations fluctuations, List<Warning> warnings) {}

  /** A formula, and the name of the estimate behind each of its inputs. */
  private record Term(Formula formula, List<String> inputs) {}

  private final Map<String, Term> terms = new LinkedHashMap<>();

  /**
   * Reads the formulas, or refuses one.
   *
   * @param scalars the name of each estimate, by any word that stands for it
   * @param rows the length of each correlator
   * @param constants numbers without errors, which give way to estimates of the same name
   */
  public Derivation(
      Settings settings,
      Map<String, String> scalars,
      Map<String, Integer> rows,
      Map<String, Double> constants) {
    Map<String, String> behind = new HashMap<>();
    Map<String, Meaning> meanings = new LinkedHashMap<>();
    BiConsumer<String, String> scalar =
        (word, name) -> {
          // Two odd names may have one spelling, which then stands for neither.
          boolean twice = !behind.computeIfAbsent(word, unused -> name).equals(name);
          meanings.put(word, twice ? Derivation::ambiguous : Meaning.number());
        };
    constants.forEach((name, value) -> meanings.put(spelling(name), constant(value)));
    rows.forEach(
        (name, length) -> {
          behind.put(spelling(name), name);
          meanings.put(spelling(name), Meaning.row(length));
        });
    scalars.forEach((word, name) -> scalar.accept(spelling(word), name));
    settings
        .find(AnalysisSettings.DERIVE)
        .orElse(Map.of())
        .forEach(
            (name, text) -> {
              if (behind.containsKey(spelling(name))
                  || name.equals("ess")
                  || name.matches(".*\\(\\d+\\)")) {
                throw new BadInputException(
                    "`derive` gives " + name + ", which is taken; choose another name");
              }
              Formula formula = Formula.parse("`derive` " + name, text, meanings);
              if (formula.inputs().isEmpty()) {
                throw new BadInputException(
                    "`derive` " + name + " depends on no estimate; use one in its formula");
              }
              terms.put(
                  name,
                  new Term(
                      formula, formula.inputs().stream().map(each -> name(each, behind)).toList()));
              scalar.accept(spelling(name), name);
            });
  }

  /** A name as a formula spells it, with an underscore for each sign that it cannot take. */
  private static String spelling(String name) {
    return name.replaceAll("[^\\p{L}\\p{Nd}_]", "_").replaceFirst("^(?=\\d)", "_");
  }

  private static Value ambiguous(Graph graph, String word, List<Integer> indices) {
    throw new BadInputException(word + " stands for two estimates; rename one of them");
  }

  private static Meaning constant(double value) {
    return (graph, word, indices) -> {
      Meaning.number().of(new Graph(), word, indices);
      return Value.of(graph.constant(value));
    };
  }

  private static String name(Input input, Map<String, String> behind) {
    String name = Objects.requireNonNull(behind.get(input.name()));
    return input.indices().isEmpty() ? name : Summary.entry(name, input.indices().get(0));
  }

  /** Whether there is no formula. */
  public boolean isEmpty() {
    return terms.isEmpty();
  }

  /** Whether a formula reads the estimate of this name. */
  public boolean reads(String name) {
    return terms.values().stream().anyMatch(term -> term.inputs().contains(name));
  }

  /** Evaluates the formulas on estimates that have these fluctuations. */
  public Found of(Map<String, Estimate> given, Fluctuations fluctuations) {
    Map<String, Estimate> known = new HashMap<>(given);
    Fluctuations all = fluctuations.copy();
    Found found = new Found(new LinkedHashMap<>(), all, new ArrayList<>());
    terms.forEach(
        (name, term) -> {
          Estimate estimate = estimate(name, term, known, found);
          known.put(name, estimate);
          found.estimates().put(name, estimate);
        });
    return found;
  }

  private static Estimate estimate(
      String name, Term term, Map<String, Estimate> known, Found found) {
    Fluctuations all = found.fluctuations();
    List<Estimate> inputs =
        term.inputs().stream().map(each -> Objects.requireNonNull(known.get(each))).toList();
    double[] values = inputs.stream().mapToDouble(Estimate::value).toArray();
    double value = term.formula().value(values);
    double[] slopes = term.formula().gradient(values);
    List<double[]> deviations = term.inputs().stream().map(all::deviations).toList();
    double[] change = new double[deviations.get(0).length];
    double unseen = 0;
    for (int i = 0; i < slopes.length; i++) {
      Sums.addScaled(slopes[i], deviations.get(i), change);
      unseen = Math.hypot(unseen, slopes[i] * all.unseen(term.inputs().get(i), inputs.get(i)));
    }
    all.series().put(name, Arrays.stream(change).map(each -> value + each).toArray());
    GammaMethod.Result result = all.analyse(change);
    Estimate seen = result.estimate();
    double error = Math.hypot(seen.error(), unseen);
    String lack = lack(term, inputs, value, error);
    if (!lack.isEmpty()) {
      found.warnings().add(Warning.doubt("no-error", lack).about(name));
      return Estimate.of(value, Double.NaN);
    }
    result.doubts().forEach(doubt -> found.warnings().add(GammaMethod.worded(doubt).about(name)));
    if (!isNearlyLinear(term.formula(), inputs, deviations, change, error)) {
      found
          .warnings()
          .add(
              Warning.doubt(
                      "not-linear",
                      "within the errors of its inputs the formula is far from linear, as near a"
                          + " pole, so no one error describes it; collect more")
                  .about(name));
    }
    return seen.window().isPresent()
        ? Estimate.ofChain(value, error, seen.tauInt().orElseThrow(), seen.window().getAsInt())
        : Estimate.of(value, error);
  }

  /** Why a function has no error, or nothing if it has one. */
  private static String lack(Term term, List<Estimate> inputs, double value, double error) {
    for (int i = 0; i < inputs.size(); i++) {
      if (Double.isNaN(inputs.get(i).error())) {
        return term.inputs().get(i) + " has no error to carry; collect more, or leave it out";
      }
    }
    if (!Double.isFinite(value)) {
      return "the formula has no value at these estimates; check its signs and its divisors";
    }
    return error > 0 && Double.isFinite(error)
        ? ""
        : "the formula has no finite slope at these estimates, or none at all; check it";
  }

  /**
   * Moves all inputs together, as their correlations have it, so that the function or any one of
   * them is off by a few errors. A ratio fails once its divisor is within about four errors of
   * zero.
   */
  private static boolean isNearlyLinear(
      Formula formula,
      List<Estimate> inputs,
      List<double[]> deviations,
      double[] change,
      double error) {
    double[] values = inputs.stream().mapToDouble(Estimate::value).toArray();
    for (double[] along : Stream.concat(Stream.of(change), deviations.stream()).toList()) {
      double[] shift = new double[values.length];
      Arrays.setAll(shift, i -> inputs.get(i).error() * correlation(deviations.get(i), along));
      for (double errors : new double[] {-REACH, REACH}) {
        double[] moved = values.clone();
        Sums.addScaled(errors, shift, moved);
        double tangent = formula.value(values) + errors * Sums.dot(formula.gradient(values), shift);
        if (!(Math.abs(formula.value(moved) - tangent) < REACH * error)) {
          return false;
        }
      }
    }
    return true;
  }

  private static double correlation(double[] a, double[] b) {
    double scale = Math.sqrt(Sums.dot(a, a)) * Math.sqrt(Sums.dot(b, b));
    return scale > 0 ? Sums.dot(a, b) / scale : 0;
  }
}
