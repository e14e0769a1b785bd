package org.latdiff.workflow.internal.race;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.store.EstimatorFile;
import org.latdiff.mcmc.Hmc;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.mcmc.internal.TimedChains;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.integration.ThermodynamicIntegration;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.StepResults;
import tools.jackson.databind.node.ObjectNode;

/** A model against plain HMC, the best chain and thermodynamic integration. */
public final class Race {
  private Race() {}

  /** Runs each in turn, with the same processor time. */
  public static Results run(TrainedModel given, Settings settings, Context context) {
    int threads = context.threads();
    Progress progress = context.listener();
    double seconds = settings.get(JobSettings.SECONDS);
    long seed = settings.get(JobSettings.SEED);
    Theory theory = SamplingJob.target(given, settings, threads);
    TrainedModel trained = given.ordinary(theory);
    progress.advance("racing", 0, 5);
    Optional<TimedEstimators> improved =
        TimedEstimators.race(
            trained,
            theory,
            settings.find(AnalysisSettings.WITH).map(file -> EstimatorFile.read(file).heads()),
            seconds,
            seed,
            threads);
    TimedModel.Result model = TimedModel.race(trained, theory, seconds, seed, threads);
    Contender drawn = improved.map(own -> own.bestOf(model.contender())).orElse(model.contender());
    progress.advance("racing", 1, 5);
    List<Contender> rivals = new ArrayList<>();
    rivals.add(Contender.of(theory, TimedChains.race(theory, true, seconds, seed), true));
    progress.advance("racing", 2, 5);
    TimedChains.Result moves = TimedChains.race(theory, false, seconds, seed);
    rivals.add(Contender.of(theory, moves, false));
    Optional<TimedChains.Result> lanes = TimedChains.raceInLanes(theory, seconds, seed);
    lanes.ifPresent(chains -> rivals.add(Contender.of(theory, chains, false)));
    TimedClusters.race(theory, seconds, seed).ifPresent(rivals::add);
    improved.ifPresent(own -> rivals.add(own.chain()));
    progress.advance("racing", 3, 5);
    Ensemble fields = Hmc.of(trained.theory()).threads(threads).generate(64, seed);
    Provenance made =
        lanes.isPresent()
            ? chainsOfTraining(trained, seed, threads)
            : StoredEnsemble.of(fields).provenance();
    HmcPlan plan = (HmcPlan) made.plan();
    TimedChains.Result maker = plan.isInLanes() ? lanes.orElse(moves) : moves;
    double trajectories =
        (double) trained.training().fields()
            * plan.thinning()
            * (maker.isHmc() ? 1 : plan.pace().steps());
    double generating =
        trajectories
            / (maker.trajectoriesPerSecond() * maker.trajectoryLength())
            * trained.theory().lattice().volume()
            / theory.lattice().volume();
    double training = generating + TimedModel.trainingSeconds(trained, fields, seconds);
    progress.advance("racing", 4, 5);
    ThermodynamicIntegration.run(theory, seconds, seed).map(Contender::of).ifPresent(rivals::add);
    progress.advance("racing", 5, 5);

    Referee referee = new Referee(drawn, rivals);
    Standings standings = new Standings(drawn, rivals, referee, training, caveat(theory));
    ObjectNode root = Json.object().put("seconds", seconds).put("ess", model.ess());
    Map<String, Estimate> rates = standings.addTo(root);
    ResultsJson.put(root, referee.warnings(), context.wording());
    String heading =
        Text.format(
            "%s: independent samples a second, from %s s of one thread each\n\n",
            Theories.describe(theory), Text.number(seconds));
    String text =
        heading + standings.text() + improved.map(own -> own.addPayback(rivals, root)).orElse("");
    return StepResults.of(rates, referee.warnings(), text, Json.pretty(root));
  }

  /** Whether chains run in lanes depends on the size of their run. */
  private static Provenance chainsOfTraining(TrainedModel trained, long seed, int threads) {
    int size = Math.max(1, trained.training().fields());
    return HmcJob.plan(trained.theory(), Settings.NONE, size, seed, threads, Progress.SILENT)
        .provenance();
  }

  private static String caveat(Theory theory) {
    return "the integration uses control variates where they pay, and its tuning is not counted"
        + (theory.exactLogZ().isPresent() ? "; this log Z is known exactly" : "");
  }
}
