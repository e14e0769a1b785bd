package org.latdiff.workflow.internal.results;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.ChainShift;
import org.latdiff.analysis.internal.CrossCheck;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.Verdict;
import org.latdiff.analysis.internal.WeightQuality;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.format.Envelope;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.VectorEstimate;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Results;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What {@code measure --json} prints. Whatever does not apply, or is not finite, is null. */
public final class ResultsJson {
  private ResultsJson() {}

  /** With {@code chain}, the Metropolis chain's summary, it adds the figures of quality. */
  public static ObjectNode of(
      Summary summary, Optional<Summary> chain, Verdict verdict, UnaryOperator<String> wording) {
    ObjectNode root = Json.object().put("n", summary.size());
    Optional<WeightQuality> weights = summary.weights();
    put(root, "ess", summary.ess().orElse(Double.NaN));
    put(root, "acceptance", weights.map(WeightQuality::acceptance).orElse(Double.NaN));
    root.set("log_z", summary.logZ().map(ResultsJson::valueAndError).orElse(null));
    summary
        .shift()
        .ifPresent(shift -> root.set(ChainShift.NAME, valueAndError(shift.logZChange())));
    ObjectNode observables = root.putObject("observables");
    summary.estimates().forEach((name, estimate) -> observables.set(name, withTauInt(estimate)));
    ObjectNode correlators = root.putObject("correlators");
    summary.correlators().forEach((name, vector) -> correlators.set(name, tree(vector)));
    putGains(summary, observables, correlators);
    put(root, summary.warnings(), wording);
    root.set("verdict", tree(verdict));
    chain.ifPresent(resampled -> root.set("quality", quality(resampled)));
    return root;
  }

  private static void putGains(Summary summary, ObjectNode observables, ObjectNode correlators) {
    Map<String, Double> gains = summary.gains();
    if (gains.isEmpty()) {
      return;
    }
    ToDoubleFunction<String> gain = name -> gains.getOrDefault(name, Double.NaN);
    summary
        .estimates()
        .keySet()
        .forEach(
            name -> put(observables.withObjectProperty(name), "gain", gain.applyAsDouble(name)));
    summary
        .correlators()
        .forEach(
            (name, vector) ->
                addAll(
                    correlators.withObjectProperty(name).putArray("gain"),
                    IntStream.range(0, vector.entries().size())
                        .mapToDouble(t -> gain.applyAsDouble(Summary.entry(name, t)))));
  }

  /** What {@code check --json} prints. */
  public static String of(
      CrossCheck check,
      Summary drawn,
      List<Warning> warnings,
      Verdict verdict,
      UnaryOperator<String> wording) {
    WeightQuality weights = drawn.weights().orElseThrow();
    ObjectNode root = of(check).set("draws", side(drawn.size(), weights.ess(), weights.logZ()));
    put(root, warnings, wording);
    return Json.pretty(root.set("verdict", tree(verdict)));
  }

  /** The figures from the theory's fields. */
  public static ObjectNode of(CrossCheck check) {
    return side(check.size(), check.ess(), check.logZ()).put("steps", check.steps());
  }

  private static ObjectNode side(int size, double ess, Estimate logZ) {
    ObjectNode node = Json.object().put("n", size);
    put(node, "ess", ess);
    return node.set("log_z", valueAndError(logZ));
  }

  public static JsonNode tree(Verdict verdict) {
    return Json.object()
        .set("checked", Json.tree(verdict.checked()))
        .set("unchecked", Json.tree(verdict.unchecked()));
  }

  private static JsonNode tree(VectorEstimate vector) {
    ObjectNode node = Json.object();
    List<Estimate> entries = vector.entries();
    addAll(node.putArray("value"), entries.stream().mapToDouble(Estimate::value));
    addAll(node.putArray("error"), entries.stream().mapToDouble(Estimate::error));
    ArrayNode rows = node.putArray("covariance");
    IntStream.range(0, entries.size())
        .forEach(
            i ->
                addAll(
                    rows.addArray(),
                    IntStream.range(0, entries.size()).mapToDouble(j -> vector.covariance(i, j))));
    return node;
  }

  public static void addAll(ArrayNode array, DoubleStream values) {
    values.forEachOrdered(
        value -> array.add(Double.isFinite(value) ? Double.valueOf(value) : null));
  }

  private static ObjectNode quality(Summary chain) {
    WeightQuality weights = chain.weights().orElseThrow();
    ObjectNode node = Json.object();
    put(node, "kl", weights.kl());
    put(node, "r2", weights.r2());
    put(node, "evaluations", weights.evaluations());
    put(node, "log_weight_spread", weights.spread());
    put(node, "pareto_k", weights.paretoShape().orElse(Double.NaN));
    put(node, "resampled_tau_int", chain.largestTauInt());
    return node;
  }

  /** An estimate with its τ_int. */
  public static ObjectNode withTauInt(Estimate estimate) {
    ObjectNode entry = valueAndError(estimate);
    put(entry, "tau_int", estimate.tauInt().orElse(Double.NaN));
    return entry;
  }

  /** Reads back what {@link #of} wrote, but for τ_int. */
  public static Results read(String text) {
    JsonNode root = Json.parse(text, Path.of("the results of a run"));
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    root.path("observables").forEachEntry((name, entry) -> estimates.put(name, estimate(entry)));
    return new StepResults(
        estimates,
        root.path("ess").isNumber()
            ? OptionalDouble.of(root.path("ess").asDouble())
            : OptionalDouble.empty(),
        Optional.of(root.path("log_z")).filter(JsonNode::isObject).map(ResultsJson::estimate),
        Envelope.warnings(root, Path.of("the results of a run")),
        "",
        text);
  }

  private static Estimate estimate(JsonNode entry) {
    return Estimate.of(number(entry.path("value")), number(entry.path("error")));
  }

  private static double number(JsonNode node) {
    return node.isNumber() ? node.asDouble() : Double.NaN;
  }

  public static ObjectNode valueAndError(Estimate estimate) {
    ObjectNode entry = Json.object();
    put(entry, "value", estimate.value());
    put(entry, "error", estimate.error());
    return entry;
  }

  public static void put(ObjectNode node, String key, double value) {
    node.put(key, Double.isFinite(value) ? Double.valueOf(value) : null);
  }

  public static void put(ObjectNode root, List<Warning> warnings, UnaryOperator<String> wording) {
    ArrayNode texts = root.putArray("warnings");
    ArrayNode checks = root.put("trusted", Warning.trusted(warnings)).putArray("checks");
    for (Warning warning : warnings) {
      String text = wording.apply(warning.text());
      texts.add(text);
      ObjectNode numbers =
          checks
              .addObject()
              .put("code", warning.code())
              .put("severity", Text.word(warning.severity()))
              .put("text", text)
              .putObject("numbers");
      warning.numbers().forEach(numbers::put);
    }
  }
}
