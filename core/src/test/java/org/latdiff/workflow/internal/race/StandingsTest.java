package org.latdiff.workflow.internal.race;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.latdiff.Warning;
import org.latdiff.io.internal.files.Json;
import org.latdiff.mcmc.internal.TimedChains.Rate;
import org.latdiff.stats.Estimate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The model is twice as fast as each rival, and every error is 0.01. */
class StandingsTest {
  private static final String LOG_Z = Findings.LOG_Z;
  private static final Warning DOUBT = Warning.doubt("too-short", "too short");
  private static final Contender MODEL = side("model", Map.of("x", 1.0, "y", 1.0, LOG_Z, 5.0));
  private static final Contender PLAIN = chain(Contender.PLAIN, 1.02);
  private static final Contender BEST = chain("best", 0.99);
  private static final Contender INTEGRATION = side("integration", Map.of(LOG_Z, 5.03));

  private static Contender chain(String key, double x) {
    return side(key, Map.of("x", x, "y", 1.0));
  }

  private static Contender side(String key, Map<String, Double> values) {
    Map<String, Rate> rates = new LinkedHashMap<>();
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> {
          rates.put(name, new Rate(key.equals("model") ? 2 : 1, false));
          estimates.put(name, Estimate.of(value, 0.01));
        });
    return new Contender(key, key, rates, new Findings(estimates, List.of(), true), "");
  }

  private static Contender doubted(Contender side) {
    Findings findings = new Findings(side.findings().estimates(), List.of(DOUBT), false);
    return new Contender(side.key(), side.label(), side.rates(), findings, "");
  }

  private static Standings race(Contender model, Contender... rivals) {
    return new Standings(
        model, List.of(rivals), new Referee(model, List.of(rivals)), 10, "but beware");
  }

  private static JsonNode json(Standings standings) {
    ObjectNode root = Json.object();
    standings.addTo(root);
    return root;
  }

  /** Against plain HMC and the best chain on y, and against integration on log Z. */
  private static List<String> winners(Standings standings) {
    return Stream.of("/observables/y/plain_hmc", "/observables/y/best", "/log_z")
        .map(json(standings)::at)
        .map(
            node -> {
              JsonNode figure = node.has("ratio") ? node.get("ratio") : node.get("payback");
              assertThat(figure.isNull()).isEqualTo(node.get("winner").isNull());
              return figure.isNull() ? "none" : node.get("winner").asString();
            })
        .toList();
  }

  private static List<String> doubts(Standings standings) {
    return standings.referee().warnings().stream().map(Warning::text).toList();
  }

  @Test
  void aHealthyRaceNamesItsWinners() {
    Standings standings = race(MODEL, PLAIN, BEST, INTEGRATION);
    assertThat(doubts(standings)).isEmpty();
    assertThat(winners(standings)).containsExactly("model", "model", "model");
    assertThat(json(standings).at("/observables/x/best/payback").asDouble()).isEqualTo(20);
    assertThat(standings.text())
        .contains("2 times as fast as this integration", "but beware")
        .doesNotContain("no winner");
  }

  @Test
  void aModelInDoubtWinsNothing() {
    Standings standings = race(doubted(MODEL), PLAIN, BEST, INTEGRATION);
    assertThat(doubts(standings)).containsExactly("model: too short");
    assertThat(winners(standings)).containsOnly("none");
    assertThat(standings.text()).contains("no winner").doesNotContain("as fast", "never");
  }

  @Test
  void aRivalInDoubtSpoilsOnlyItsOwnContest() {
    assertThat(winners(race(MODEL, PLAIN, doubted(chain("best", 2)), INTEGRATION)))
        .containsExactly("model", "none", "model");
    assertThat(winners(race(MODEL, PLAIN, BEST, doubted(INTEGRATION))))
        .containsExactly("model", "model", "none");
  }

  @Test
  void plainHmcThatIsStuckUnseenLeavesTheOtherContests() {
    Standings standings = race(MODEL, chain(Contender.PLAIN, 2), BEST, INTEGRATION);
    assertThat(doubts(standings)).hasSize(2).allMatch(text -> text.contains("on x ("));
    assertThat(winners(standings)).containsExactly("none", "model", "model");
  }

  @Test
  void twoSoundSidesThatDisagreeAreBothInDoubt() {
    Standings onLogZ = race(MODEL, PLAIN, BEST, side("integration", Map.of(LOG_Z, 5.1)));
    assertThat(doubts(onLogZ)).singleElement().asString().contains("on log_z (7.1 errors)");
    assertThat(winners(onLogZ)).containsOnly("none");
    assertThat(winners(race(MODEL, PLAIN, chain("best", 1.07), INTEGRATION))).containsOnly("none");
  }
}
