package org.latdiff.workflow.internal.results;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.ChainShift;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.stats.Estimate;
import org.latdiff.workflow.Results;

/** The one implementation of {@link Results}. */
public record StepResults(
    Map<String, Estimate> estimates,
    OptionalDouble ess,
    Optional<Estimate> logZ,
    List<Warning> checks,
    String text,
    String json)
    implements Results {
  /** Makes its collections read-only. */
  public StepResults {
    estimates = Collections.unmodifiableMap(estimates);
    checks = List.copyOf(checks);
  }

  /** Of a step without weights. */
  public static Results of(
      Map<String, Estimate> estimates, List<Warning> checks, String text, String json) {
    return new StepResults(estimates, OptionalDouble.empty(), Optional.empty(), checks, text, json);
  }

  /** The same results, whose text ends by saying whether they are trusted. */
  public static Results judged(Results results, UnaryOperator<String> wording) {
    return new StepResults(
        results.estimates(),
        results.ess(),
        results.logZ(),
        results.checks(),
        results.text() + ResultsText.trust(results.checks(), wording),
        results.json());
  }

  /** Of one ensemble. */
  public static Results of(Summary summary, String text, String json) {
    Map<String, Estimate> estimates = new LinkedHashMap<>(summary.estimates());
    summary.shift().ifPresent(shift -> estimates.put(ChainShift.NAME, shift.logZChange()));
    return new StepResults(
        estimates, summary.ess(), summary.logZ(), summary.warnings(), text, json);
  }
}
