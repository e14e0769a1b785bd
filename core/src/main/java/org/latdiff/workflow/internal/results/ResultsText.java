package org.latdiff.workflow.internal.results;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.ChainShift;
import org.latdiff.analysis.internal.Comparison;
import org.latdiff.analysis.internal.CrossCheck;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.Verdict;
import org.latdiff.analysis.internal.WeightQuality;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;

/** The tables that {@code measure} and {@code run} print. */
public final class ResultsText {
  private ResultsText() {}

  /** One ensemble. */
  public static String of(Theory theory, String heading, Summary summary) {
    TextTable<String> table =
        names(summary).column(summary.plain().isEmpty() ? heading : "improved", summary::estimate);
    Map<String, Double> gains = summary.gains();
    summary
        .plain()
        .ifPresent(
            plain ->
                table
                    .column(heading, plain::estimate)
                    .column("gain", name -> gain(gains.get(name))));
    if (summary.estimates().values().stream().anyMatch(estimate -> estimate.tauInt().isPresent())) {
      table.column("tau_int", name -> tauInt(summary.estimate(name)));
    }
    addExact(table, theory);
    return Theories.describe(theory)
        + ": "
        + summary.size()
        + " fields\n\n"
        + table
        + withoutError(summary)
        + correlators(summary)
        + weights(theory, summary);
  }

  /** Table 1 of the paper: the model's draws before and after reweighting, beside HMC. */
  public static String of(Comparison comparison) {
    Theory theory = comparison.theory();
    Summary reweighted = comparison.reweighted();
    TextTable<String> table = names(reweighted).column("raw", comparison.raw()::estimate);
    reweighted
        .weights()
        .ifPresent(
            unused -> table.column("reweighted", reweighted.plain().orElse(reweighted)::estimate));
    reweighted.plain().ifPresent(unused -> table.column("improved", reweighted::estimate));
    comparison.hmc().ifPresent(hmc -> table.column(comparison.chainLabel(), hmc::estimate));
    addExact(table, theory);
    return Theories.describe(theory)
        + ": "
        + reweighted.size()
        + " draws from the model"
        + comparison
            .hmc()
            .map(hmc -> ", " + hmc.size() + " fields from " + comparison.chainLabel())
            .orElse("")
        + "\n\n"
        + table
        + withoutError(reweighted)
        + correlators(reweighted)
        + weights(theory, reweighted);
  }

  /** The two sides of a check. */
  public static String of(CrossCheck check, Summary drawn, Theory theory) {
    WeightQuality weights = drawn.weights().orElseThrow();
    List<List<?>> rows =
        List.of(
            List.of(
                "the theory's fields",
                check.size(),
                Text.format("%.4f", check.ess()),
                check.logZ()),
            List.of(
                "the model's draws",
                drawn.size(),
                Text.format("%.4f", weights.ess()),
                weights.logZ()));
    OptionalDouble exact = theory.exactLogZ();
    return "\n"
        + new TextTable<>(rows)
            .column("as seen from", row -> row.get(0))
            .column("n", row -> row.get(1))
            .column("ESS", row -> row.get(2))
            .column("log Z", row -> row.get(3))
        + (exact.isPresent() ? Text.format("The exact log Z is %.5f.\n", exact.getAsDouble()) : "");
  }

  /** What was checked, and what could not be. */
  public static String of(Verdict verdict) {
    return "\n"
        + lines("checked      ", verdict.checked())
        + lines("not checked  ", verdict.unchecked());
  }

  /** Whether to trust some results, with each doubt. */
  public static String trust(List<Warning> warnings, UnaryOperator<String> wording) {
    return Warning.trusted(warnings)
        ? "trusted      yes\n"
        : lines(
            "NOT TRUSTED  ",
            warnings.stream()
                .filter(Warning::isDoubt)
                .map(doubt -> doubt.code() + ": " + wording.apply(doubt.text()))
                .toList());
  }

  private static String lines(String label, List<String> items) {
    return items.isEmpty()
        ? ""
        : label + String.join("\n" + " ".repeat(label.length()), items) + "\n";
  }

  private static String withoutError(Summary summary) {
    return summary.estimates().values().stream()
            .allMatch(estimate -> Double.isFinite(estimate.error()))
        ? ""
        : "Where there is no error, the data never changed, or a mean is lost in its noise.\n";
  }

  /** A table for the correlators in time, and one for those in space. */
  private static String correlators(Summary summary) {
    Map<String, Map<String, Integer>> lengths = new LinkedHashMap<>();
    summary
        .correlators()
        .forEach(
            (name, vector) ->
                lengths
                    .computeIfAbsent(Words.separation(name), unused -> new LinkedHashMap<>())
                    .put(name, Signal.length(vector)));
    StringBuilder text = new StringBuilder();
    lengths.forEach((axis, own) -> text.append('\n').append(correlators(summary, axis, own)));
    return lengths.isEmpty()
        ? ""
        : text + "A correlator is shown up to half its period, and as far as it has a signal.\n";
  }

  private static TextTable<Integer> correlators(
      Summary summary, String axis, Map<String, Integer> lengths) {
    TextTable<Integer> table =
        new TextTable<>(IntStream.range(0, Collections.max(lengths.values())).boxed().toList())
            .column(axis, t -> t);
    Map<String, Estimate> entries = summary.entries();
    Map<String, Double> gains = summary.gains();
    lengths.forEach(
        (name, length) -> {
          table.column(
              name,
              t -> t < length ? Objects.requireNonNull(entries.get(Summary.entry(name, t))) : "");
          if (summary.plain().isPresent()) {
            table.column("gain", t -> t < length ? gain(gains.get(Summary.entry(name, t))) : "");
          }
        });
    return table;
  }

  /** To two or three digits, which is more than is known of it. */
  public static String gain(@Nullable Double gain) {
    return gain == null || !Double.isFinite(gain)
        ? ""
        : new BigDecimal(gain, new MathContext(gain < 100 ? 2 : 3)).toPlainString();
  }

  private static TextTable<String> names(Summary summary) {
    return new TextTable<>(summary.estimates().keySet()).column("observable", name -> name);
  }

  public static String tauInt(Estimate estimate) {
    return estimate.tauInt().isPresent()
        ? Text.format("%.2f", estimate.tauInt().getAsDouble())
        : "";
  }

  private static void addExact(TextTable<String> table, Theory theory) {
    Map<String, Double> exact = theory.exactValues();
    if (!exact.isEmpty()) {
      table.column(
          "exact", name -> exact.containsKey(name) ? Text.format("%.6f", exact.get(name)) : "");
    }
  }

  private static String weights(Theory theory, Summary summary) {
    if (summary.weights().isEmpty()) {
      return summary.shift().map(ResultsText::shift).orElse("");
    }
    WeightQuality quality = summary.weights().get();
    OptionalDouble exact = theory.exactLogZ();
    StringBuilder text = new StringBuilder("\n");
    text.append(Text.format("ESS         %.4f\n", quality.ess()));
    text.append(Text.format("acceptance  %.4f\n", quality.acceptance()));
    text.append("log Z       ").append(quality.logZ());
    text.append(exact.isPresent() ? Text.format("   exact %.5f\n", exact.getAsDouble()) : "\n");
    text.append(Text.format("sd(log w)   %.4f\n", quality.spread()));
    quality.paretoShape().ifPresent(shape -> text.append(Text.format("Pareto k    %.2f\n", shape)));
    text.append(Text.format("KL          %.4f\n", quality.kl()));
    text.append(Text.format("R^2         %.5f\n", quality.r2()));
    text.append("NFE         ").append(quality.evaluations()).append('\n');
    return text.toString();
  }

  private static String shift(ChainShift shift) {
    return Text.format("\nESS         %.4f\n", shift.ess())
        + shift.logZ().map(logZ -> "log Z       " + logZ + "\n").orElse("")
        + "log Z, less that of the chains  "
        + shift.logZChange()
        + "\n";
  }
}
