package org.latdiff.workflow.internal.race;

import static org.latdiff.workflow.internal.race.Contender.shown;
import static org.latdiff.workflow.internal.race.Findings.LOG_Z;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.latdiff.mcmc.internal.TimedChains.Rate;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.TextTable;
import tools.jackson.databind.node.ObjectNode;

/**
 * How a model compares with its rivals, in text and in JSON.
 *
 * @param training the seconds to make the model's training fields and to train on them
 * @param caveat what to keep in mind beside a lead on log Z
 */
record Standings(
    Contender model, List<Contender> rivals, Referee referee, double training, String caveat) {
  /** The error at which the times for log Z are compared. */
  private static final double ERROR = 0.01;

  private static final String NO_WINNER = "no winner";

  private List<String> observables() {
    return model.rates().keySet().stream().filter(name -> !name.equals(LOG_Z)).toList();
  }

  private List<Contender> rivalsOn(String name) {
    return rivals.stream().filter(rival -> rival.rates().containsKey(name)).toList();
  }

  /** The independent samples after which the model has won back its training, or NaN. */
  private double payback(Contender rival, String name) {
    double saving = 1 / rival.rate(name).perSecond() - 1 / model.rate(name).perSecond();
    return saving > 0 && referee.winner(rival, name).isPresent() ? training / saving : Double.NaN;
  }

  /** How many times as fast the model gives log Z, if it first spends these seconds; or NaN. */
  private double lead(Contender rival, double before) {
    double own = 1 / model.rate(LOG_Z).perSecond() + before * ERROR * ERROR;
    boolean decided = referee.winner(rival, LOG_Z).isPresent();
    return decided ? 1 / rival.rate(LOG_Z).perSecond() / own : Double.NaN;
  }

  private String shownPayback(Contender rival, String name) {
    double payback = payback(rival, name);
    return referee.winner(rival, name).isEmpty()
        ? NO_WINNER
        : Double.isNaN(payback) ? "never" : shown(payback);
  }

  private String shownLead(Contender rival) {
    if (referee.winner(rival, LOG_Z).isEmpty()) {
      return NO_WINNER + ", as the sides disagree or one is in doubt\n";
    }
    return Text.format(
        "the model is %s times as fast as this integration, or %s times with its training at an"
            + " error of %s\n"
            + "%s\n",
        shown(lead(rival, 0)), shown(lead(rival, training)), ERROR, caveat);
  }

  private void putWinner(ObjectNode node, Contender rival, String name) {
    node.put("winner", referee.winner(rival, name).map(Contender::key).orElse(null));
  }

  String text() {
    List<Contender> all = Stream.concat(Stream.of(model), rivals.stream()).toList();
    List<Contender> chains =
        rivals.stream().filter(rival -> !rival.rates().containsKey(LOG_Z)).toList();
    TextTable<String> table = new TextTable<>(observables()).column("observable", name -> name);
    table.column(model.label(), model::shownRate);
    chains.forEach(rival -> table.column(rival.label(), rival::shownRate));
    chains.forEach(
        rival -> table.column("payback, " + rival.label(), name -> shownPayback(rival, name)));
    StringBuilder text = new StringBuilder(table + "\n");
    all.forEach(each -> text.append(line(each.label(), each.remark())));
    text.append(
        line(
            "training",
            "about "
                + shown(training)
                + " s with its data; payback is the independent samples that win this back"));
    text.append(
        "\nlog Z, as 1 / (error^2 seconds)\n" + line(model.label(), model.shownRate(LOG_Z)));
    for (Contender rival : rivalsOn(LOG_Z)) {
      text.append(line(rival.label(), rival.shownRate(LOG_Z)));
      text.append(shownLead(rival));
    }
    return text.toString();
  }

  private static String line(String label, String text) {
    return Text.format("%-12s %s\n", label, text);
  }

  /** Writes into the JSON, and returns each rate as an estimate without an error. */
  Map<String, Estimate> addTo(ObjectNode root) {
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    ObjectNode rates = root.put("training_seconds", training).putObject("rates");
    for (String name : model.rates().keySet()) {
      for (Contender each : Stream.concat(Stream.of(model), rivalsOn(name).stream()).toList()) {
        double rate = each.rate(name).perSecond();
        estimates.put(each.key() + "/" + name, Estimate.of(rate, Double.NaN));
        ResultsJson.put(rates.withObjectProperty(name), each.key(), rate);
      }
    }
    ObjectNode observables = root.putObject("observables");
    for (String name : observables()) {
      ObjectNode entry = observables.putObject(name);
      ResultsJson.put(entry, model.key(), model.rate(name).perSecond());
      for (Contender rival : rivalsOn(name)) {
        Rate rate = rival.rate(name);
        ObjectNode node = entry.putObject(rival.key());
        ResultsJson.put(node, "rate", rate.perSecond());
        node.put("frozen", rate.isFrozen()).put("upper_bound", rate.upperBound());
        ResultsJson.put(node, "payback", payback(rival, name));
        putWinner(node, rival, name);
      }
    }
    for (Contender rival : rivalsOn(LOG_Z)) {
      ObjectNode node = root.putObject(LOG_Z).put("error", ERROR);
      node.put("upper_bound", rival.rate(LOG_Z).upperBound());
      ResultsJson.put(node, "ratio", lead(rival, 0));
      ResultsJson.put(node, "ratio_with_training", lead(rival, training));
      putWinner(node, rival, LOG_Z);
      node.put("caveat", caveat);
    }
    return estimates;
  }
}
