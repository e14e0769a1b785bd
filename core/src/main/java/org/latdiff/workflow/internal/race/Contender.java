package org.latdiff.workflow.internal.race;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.Objects;
import org.latdiff.mcmc.internal.TimedChains;
import org.latdiff.mcmc.internal.TimedChains.Rate;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.integration.ThermodynamicIntegration;

/**
 * What one way of estimating achieved.
 *
 * @param key its name in JSON, as {@code label} is in text
 * @param rates 1 / (error² × seconds) of whatever it estimates. An observable's error is in units
 *     of its spread, so its rate counts independent samples.
 * @param remark how it ran
 */
record Contender(
    String key, String label, Map<String, Rate> rates, Findings findings, String remark) {
  static final String PLAIN = "plain_hmc";

  static Contender of(Theory theory, TimedChains.Result chains, boolean plain) {
    String remark =
        Text.format(
            chains.isHmc()
                ? "%s trajectories of %d times the usual length a second%s"
                : "%s updates of %d sweeps a second%s",
            shown(chains.trajectoriesPerSecond()),
            chains.trajectoryLength(),
            chains.stuck() ? "; frozen, as no chain left its sector" : "");
    String key = plain ? PLAIN : chains.isHmc() ? "hmc_with_moves" : chains.update();
    String label = plain ? "plain HMC" : chains.isHmc() ? "HMC + moves" : chains.update();
    return new Contender(
        key.replace(' ', '_'), label, chains.rates(), Findings.of(theory, chains), remark);
  }

  static Contender of(ThermodynamicIntegration.Result integration) {
    Map<String, Rate> rates =
        Map.of(Findings.LOG_Z, new Rate(integration.rate(), integration.upperBound()));
    return new Contender(
        "thermodynamic_integration",
        "integration",
        rates,
        Findings.of(integration),
        "log Z " + integration.logZ());
  }

  Rate rate(String name) {
    return Objects.requireNonNull(rates.get(name));
  }

  String shownRate(String name) {
    Rate rate = rate(name);
    boolean bounded = rate.upperBound() && !Double.isNaN(rate.perSecond());
    return rate.isFrozen() ? "frozen" : (bounded ? "at most " : "") + shown(rate.perSecond());
  }

  static String shown(double value) {
    return Double.isFinite(value) ? new BigDecimal(value, new MathContext(3)).toPlainString() : "?";
  }
}
