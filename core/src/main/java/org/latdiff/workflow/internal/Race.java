package org.latdiff.workflow.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.sampling.TimedModel;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Json;
import org.latdiff.mcmc.Hmc;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.mcmc.internal.ThermodynamicIntegration;
import org.latdiff.mcmc.internal.TimedChains;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.StepResults;
import org.latdiff.workflow.internal.results.TextTable;
import tools.jackson.databind.node.ObjectNode;

/**
 * A model against plain HMC and the best chain, which has moves between sectors, each with the same
 * processor time.
 *
 * @param trainingSeconds to make the training fields and to train on them, on one thread
 */
public record Race(
    Theory theory,
    double seconds,
    TimedModel.Result model,
    TimedChains.Result plain,
    TimedChains.Result moves,
    double trainingSeconds,
    FreeEnergyRace logZ) {
  /** Runs each in turn. */
  public static Results run(TrainedModel trained, Settings settings, Context context) {
    int threads = context.threads();
    Progress progress = context.listener();
    double seconds = settings.get(JobSettings.SECONDS);
    long seed = settings.get(JobSettings.SEED);
    Theory theory = SamplingJob.target(trained.architecture(), trained.theory(), settings, threads);
    progress.advance("racing", 0, 5);
    TimedModel.Result model = TimedModel.race(trained, theory, seconds, seed, threads);
    progress.advance("racing", 1, 5);
    TimedChains.Result plain = TimedChains.race(theory, true, seconds, seed);
    progress.advance("racing", 2, 5);
    TimedChains.Result moves = TimedChains.race(theory, false, seconds, seed);
    progress.advance("racing", 3, 5);
    Ensemble fields = Hmc.of(trained.theory()).threads(threads).generate(64, seed);
    HmcPlan plan = (HmcPlan) StoredEnsemble.of(fields).provenance().plan();
    double trajectories =
        (double) trained.training().fields()
            * plan.thinning()
            * (moves.isHmc() ? 1 : plan.pace().steps());
    double generating =
        trajectories
            / (moves.trajectoriesPerSecond() * moves.trajectoryLength())
            * trained.theory().lattice().volume()
            / theory.lattice().volume();
    double training = generating + TimedModel.trainingSeconds(trained, fields, seconds);
    progress.advance("racing", 4, 5);
    FreeEnergyRace logZ =
        new FreeEnergyRace(model, ThermodynamicIntegration.run(theory, seconds, seed), training);
    progress.advance("racing", 5, 5);
    return new Race(theory, seconds, model, plain, moves, training, logZ).results(context);
  }

  private Results results(Context context) {
    Map<String, Estimate> rates = new LinkedHashMap<>();
    model
        .rates()
        .forEach(
            (name, rate) -> {
              rates.put("model/" + name, Estimate.of(rate, Double.NaN));
              rates.put("plain_hmc/" + name, Estimate.of(rate(plain, name), Double.NaN));
              rates.put(rivalKey() + "/" + name, Estimate.of(rate(moves, name), Double.NaN));
            });
    logZ.addTo(rates);
    return StepResults.of(rates, warnings(), text() + logZ.text(), json(context.wording()));
  }

  private String rivalKey() {
    return moves.isHmc() ? "hmc_with_moves" : moves.update().replace(' ', '_');
  }

  private String rivalLabel() {
    return moves.isHmc() ? "HMC + moves" : moves.update();
  }

  private static double rate(TimedChains.Result chains, String name) {
    return Objects.requireNonNull(chains.rates().get(name)).perSecond();
  }

  /**
   * The independent samples after which the model has won back its training; NaN if it never does.
   */
  private double payback(TimedChains.Result chains, String name) {
    double saving = 1 / rate(chains, name) - 1 / Objects.requireNonNull(model.rates().get(name));
    return saving > 0 ? trainingSeconds / saving : Double.NaN;
  }

  static String shown(double value) {
    return Double.isFinite(value) ? new BigDecimal(value, new MathContext(3)).toPlainString() : "?";
  }

  private static String shownRate(TimedChains.Result chains, String name) {
    TimedChains.Rate rate = Objects.requireNonNull(chains.rates().get(name));
    return rate.isFrozen()
        ? "frozen"
        : (rate.upperBound() && !Double.isNaN(rate.perSecond()) ? "at most " : "")
            + shown(rate.perSecond());
  }

  private String shownPayback(TimedChains.Result chains, String name) {
    return Objects.requireNonNull(chains.rates().get(name)).isFrozen()
        ? "at once"
        : Double.isNaN(payback(chains, name)) ? "never" : shown(payback(chains, name));
  }

  private static String describe(TimedChains.Result chains) {
    return Text.format(
        chains.isHmc()
            ? "%s trajectories of %d times the usual length a second%s"
            : "%s updates of %d sweeps a second%s",
        shown(chains.trajectoriesPerSecond()),
        chains.trajectoryLength(),
        chains.stuck() ? "; frozen, as no chain left its sector" : "");
  }

  private String text() {
    TextTable<String> table =
        new TextTable<>(model.rates().keySet())
            .column("observable", name -> name)
            .column("model", name -> shown(model.rates().getOrDefault(name, Double.NaN)))
            .column("plain HMC", name -> shownRate(plain, name))
            .column(rivalLabel(), name -> shownRate(moves, name))
            .column("payback, plain", name -> shownPayback(plain, name))
            .column(
                moves.isHmc() ? "payback, moves" : "payback, " + moves.update(),
                name -> shownPayback(moves, name));
    return Text.format(
            "%s: independent samples a second, from %s s of one thread each\n\n",
            Theories.describe(theory), Text.number(seconds))
        + table
        + Text.format(
            "\nmodel        %s draws a second by %d steps, ESS %.3f\n",
            shown(model.drawsPerSecond()), model.steps(), model.ess())
        + Text.format("plain HMC    %s\n%-12s %s\n", describe(plain), rivalLabel(), describe(moves))
        + Text.format(
            "training     about %s s with its data; payback is the independent samples that win"
                + " this back\n",
            shown(trainingSeconds));
  }

  private List<Warning> warnings() {
    double effective = model.ess() * model.draws();
    return effective >= 100
        ? List.of()
        : List.of(
            Warning.doubt(
                    "few-samples",
                    Text.format(
                        "the model's rates rest on %.0f effective samples, and may be far too high;"
                            + " raise `seconds`",
                        effective))
                .with("effective", effective));
  }

  private String json(UnaryOperator<String> wording) {
    ObjectNode root =
        Json.object()
            .put("seconds", seconds)
            .put("ess", model.ess())
            .put("training_seconds", trainingSeconds);
    ObjectNode rates = root.putObject("rates");
    ObjectNode observables = root.putObject("observables");
    model
        .rates()
        .forEach(
            (name, rate) -> {
              ObjectNode entry = observables.putObject(name);
              ResultsJson.put(entry, "model", rate);
              put(entry.putObject("plain_hmc"), plain, name);
              put(entry.putObject(rivalKey()), moves, name);
              ObjectNode bare = rates.putObject(name);
              ResultsJson.put(bare, "model", rate);
              ResultsJson.put(bare, "plain_hmc", rate(plain, name));
              ResultsJson.put(bare, rivalKey(), rate(moves, name));
            });
    logZ.addTo(root, rates);
    ResultsJson.put(root, warnings(), wording);
    return Json.pretty(root);
  }

  private void put(ObjectNode node, TimedChains.Result chains, String name) {
    TimedChains.Rate rate = Objects.requireNonNull(chains.rates().get(name));
    ResultsJson.put(node, "rate", rate.perSecond());
    node.put("frozen", rate.isFrozen()).put("upper_bound", rate.upperBound());
    ResultsJson.put(node, "payback", payback(chains, name));
  }
}
