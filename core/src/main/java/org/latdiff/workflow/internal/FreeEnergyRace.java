package org.latdiff.workflow.internal;

import java.util.Map;
import java.util.Optional;
import org.latdiff.diffusion.internal.sampling.TimedModel;
import org.latdiff.mcmc.internal.ThermodynamicIntegration;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.internal.results.ResultsJson;
import tools.jackson.databind.node.ObjectNode;

/** The model against thermodynamic integration, on log Z. A rate is 1 / (error² × seconds). */
record FreeEnergyRace(
    TimedModel.Result model,
    Optional<ThermodynamicIntegration.Result> integration,
    double trainingSeconds) {
  private static final String NAME = "log_z";
  private static final String RIVAL = "thermodynamic_integration";

  /** The error at which the times are compared. */
  private static final double ERROR = 0.01;

  /** Each draw adds 1 / ESS − 1 to the relative variance of Z. */
  private double modelRate() {
    return model.drawsPerSecond() / (1 / model.ess() - 1);
  }

  void addTo(Map<String, Estimate> rates) {
    rates.put("model/" + NAME, Estimate.of(modelRate(), Double.NaN));
    integration.ifPresent(
        rival -> rates.put(RIVAL + "/" + NAME, Estimate.of(rival.rate(), Double.NaN)));
  }

  void addTo(ObjectNode root, ObjectNode rates) {
    ObjectNode row = rates.putObject(NAME);
    ResultsJson.put(row, "model", modelRate());
    integration.ifPresent(
        rival -> {
          ResultsJson.put(row, RIVAL, rival.rate());
          root.putObject(NAME).put("error", ERROR).put("upper_bound", rival.upperBound());
          ResultsJson.put(root.withObject(NAME), "ratio", modelRate() / rival.rate());
          ResultsJson.put(root.withObject(NAME), "ratio_with_training", ratioWithTraining(rival));
        });
  }

  private double ratioWithTraining(ThermodynamicIntegration.Result rival) {
    return 1 / rival.rate() / (1 / modelRate() + trainingSeconds * ERROR * ERROR);
  }

  String text() {
    return Text.format(
            "\nlog Z, as 1 / (error^2 seconds)\nmodel        %s, from %s\n",
            Race.shown(modelRate()), model.logZ())
        + integration
            .map(
                rival ->
                    Text.format(
                        "integration  %s%s, from %s\n"
                            + "the model is %s times as fast, or %s times with its training at an"
                            + " error of %s\n",
                        rival.upperBound() ? "at most " : "",
                        Race.shown(rival.rate()),
                        rival.logZ(),
                        Race.shown(modelRate() / rival.rate()),
                        Race.shown(ratioWithTraining(rival)),
                        ERROR))
            .orElse("");
  }
}
