package org.latdiff.cli;

import java.util.Optional;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.WeightQuality;
import org.latdiff.io.internal.Json;
import org.latdiff.stats.Estimate;
import tools.jackson.databind.node.ObjectNode;

/** What {@code measure --json} prints. Whatever does not apply, or is not finite, is null. */
final class ResultsJson {
  private ResultsJson() {}

  static String of(Summary summary) {
    ObjectNode root = Json.object().put("n", summary.size());
    Optional<WeightQuality> weights = summary.weights();
    put(root, "ess", weights.map(WeightQuality::ess).orElse(Double.NaN));
    put(root, "acceptance", weights.map(WeightQuality::acceptance).orElse(Double.NaN));
    root.set("log_z", weights.map(quality -> valueAndError(quality.logZ())).orElse(null));
    ObjectNode observables = root.putObject("observables");
    summary
        .estimates()
        .forEach(
            (name, estimate) -> {
              ObjectNode entry = valueAndError(estimate);
              put(entry, "tau_int", estimate.tauInt().orElse(Double.NaN));
              observables.set(name, entry);
            });
    summary.warnings().forEach(root.putArray("warnings")::add);
    return Json.pretty(root);
  }

  private static ObjectNode valueAndError(Estimate estimate) {
    ObjectNode entry = Json.object();
    put(entry, "value", estimate.value());
    put(entry, "error", estimate.error());
    return entry;
  }

  private static void put(ObjectNode node, String key, double value) {
    node.put(key, Double.isFinite(value) ? Double.valueOf(value) : null);
  }
}
