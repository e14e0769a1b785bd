package org.latdiff.workflow.internal.race;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.TailCheck;
import org.latdiff.mcmc.internal.TimedChains;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Theory;
import org.latdiff.variates.internal.integration.ThermodynamicIntegration;

/**
 * A contender's estimates, and what the checks of {@code measure} say of them.
 *
 * @param estimates those that are worth holding against another side's
 * @param isSound whether no doubt falls on those
 */
record Findings(Map<String, Estimate> estimates, List<Warning> checks, boolean isSound) {
  static final String LOG_Z = "log_z";

  /** Of a model, whose inherited doubts speak of its training and so keep their advice. */
  static Findings of(Summary summary, List<Warning> inherited) {
    Map<String, Estimate> estimates = summary.comparable();
    summary.logZ().ifPresent(logZ -> estimates.put(LOG_Z, logZ));
    List<Warning> checks =
        summary.warnings().stream()
            .map(each -> inherited.contains(each) ? each : Recorded.advising(each, "`seconds`"))
            .toList();
    // The estimates that rare fields decide are left out already.
    return new Findings(
        estimates, checks, Warning.trusted(checks.stream().map(TailCheck::ofReference).toList()));
  }

  static Findings of(Theory theory, TimedChains.Result chains) {
    Findings own =
        of(
            Recorded.summary(theory, chains.chains(), theory.observables(), chains.rows()),
            List.of());
    if (!chains.stuck()) {
      return own;
    }
    Warning stuck = Warning.doubt("frozen", "no chain left its sector; raise `seconds`");
    List<Warning> others =
        own.checks.stream().filter(each -> !each.code().equals(stuck.code())).toList();
    return new Findings(
        own.estimates, Stream.concat(Stream.of(stuck), others.stream()).toList(), false);
  }

  static Findings of(ThermodynamicIntegration.Result integration) {
    List<Warning> checks = Recorded.checksOf(integration.nodes(), "`seconds`");
    return new Findings(Map.of(LOG_Z, integration.logZ()), checks, Warning.trusted(checks));
  }

  /** Whether an estimate has an error, and no doubt. */
  boolean stands(String name) {
    Estimate estimate = estimates.get(name);
    return isSound && estimate != null && Double.isFinite(estimate.value() + estimate.error());
  }
}
