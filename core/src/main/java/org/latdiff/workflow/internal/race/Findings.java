package org.latdiff.workflow.internal.race;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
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

  /** Advice on the length of an ensemble, in settings that a race does not have. */
  private static final Pattern LONGER =
      Pattern.compile("; [^;]*`(n|thinning|thermalisation|plain)`[^;]*");

  /** Of a model, whose inherited doubts speak of its training and so keep their advice. */
  static Findings of(Summary summary, List<Warning> inherited) {
    Map<String, Estimate> estimates = summary.comparable();
    summary.logZ().ifPresent(logZ -> estimates.put(LOG_Z, logZ));
    List<Warning> checks =
        summary.warnings().stream()
            .map(each -> inherited.contains(each) ? each : forRace(each))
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

  /** Each node's chain is checked, and each kind of warning is given once. */
  static Findings of(ThermodynamicIntegration.Result integration) {
    Map<String, List<Warning>> byCode = new LinkedHashMap<>();
    for (ThermodynamicIntegration.Node node : integration.nodes()) {
      List<double[]> rows =
          node.chains().stream()
              .flatMapToDouble(Arrays::stream)
              .mapToObj(slope -> new double[] {slope})
              .toList();
      for (Warning warning :
          Recorded.summary(node.theory(), node.chains().size(), List.of(node.slope()), rows)
              .warnings()) {
        byCode.computeIfAbsent(warning.code(), unused -> new ArrayList<>()).add(forRace(warning));
      }
    }
    int nodes = integration.nodes().size();
    List<Warning> checks =
        byCode.values().stream()
            .map(alike -> alike.get(0).about("at " + alike.size() + " of " + nodes + " nodes"))
            .toList();
    return new Findings(Map.of(LOG_Z, integration.logZ()), checks, Warning.trusted(checks));
  }

  private static Warning forRace(Warning warning) {
    String text = LONGER.matcher(warning.text()).replaceAll("; raise `seconds`");
    return new Warning(warning.code(), warning.severity(), text, warning.numbers());
  }

  /** Whether an estimate has an error, and no doubt. */
  boolean stands(String name) {
    Estimate estimate = estimates.get(name);
    return isSound && estimate != null && Double.isFinite(estimate.value() + estimate.error());
  }
}
