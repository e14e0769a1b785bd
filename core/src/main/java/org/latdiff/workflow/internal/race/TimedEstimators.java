package org.latdiff.workflow.internal.race;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.MemoryEnsemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.mcmc.Hmc;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.mcmc.internal.TimedChains;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.Variates;
import org.latdiff.variates.internal.bases.Bases;
import org.latdiff.variates.internal.bases.TrainedHeads;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.TextTable;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a model and the chain of {@code generate} give with control variates, in the processor time
 * of one thread. Each pays for its fields, for all their measurements, and for the variates and
 * their fit.
 *
 * @param estimator the seconds that a trained one took, as far as they can be told from its cost on
 *     a field
 */
record TimedEstimators(Contender model, Contender chain, OptionalDouble estimator) {
  /** A field's backward pass runs it again, and so training costs about this many measurements. */
  private static final double PASSES_IN_TRAINING = 5;

  private static final int TRIAL = 256;

  /** With the fixed variates or those of an estimator; nothing if the theory's fields have none. */
  static Optional<TimedEstimators> race(
      TrainedModel model,
      Theory theory,
      Optional<TrainedHeads> heads,
      double seconds,
      long seed,
      int threads) {
    StoredEnsemble trial = StoredEnsemble.of(Hmc.of(theory).threads(threads).generate(TRIAL, seed));
    Function<StoredEnsemble, Supplier<Variates>> basis =
        fields -> heads.isPresent() ? Bases.learned(fields, heads.get()) : Bases.fixed(fields);
    if (heads.isEmpty() && !Bases.hasFixed(trial)) {
      return Optional.empty();
    }
    double improving =
        secondsForAField(() -> Improvement.of(trial, basis.apply(trial), 1), TRIAL, seconds);
    // Half of the time at most goes to the variates, and the fields stay within a quarter of the
    // heap.
    double room = Runtime.getRuntime().maxMemory() / (16.0 * theory.fieldSize() + 512);
    int most = (int) Math.max(TRIAL, Math.min(Math.min(1 << 17, room), seconds / 2 / improving));
    Timed chain =
        Timed.of(
            n -> HmcJob.plan(theory, Settings.NONE, n, seed, threads, Progress.SILENT),
            most,
            seconds / 2,
            basis);
    Timed drawn =
        Timed.of(
            n -> SamplingJob.plan(model, theory, Settings.NONE, n, seed, threads, Progress.SILENT),
            most,
            seconds / 2,
            basis);
    return Optional.of(
        new TimedEstimators(
            drawn.contender("model", "model", chain),
            chain.contender("improved_chain", "improved chain", chain),
            heads.stream().mapToDouble(own -> trainingSeconds(own, trial, seconds)).findAny()));
  }

  private static double trainingSeconds(TrainedHeads heads, StoredEnsemble trial, double seconds) {
    Variates variates = Bases.learned(trial, heads).get();
    int[] batch = IntStream.range(0, Kernel.LANES).toArray();
    return PASSES_IN_TRAINING
        * secondsForAField(() -> variates.at(trial, batch), 1, seconds)
        * heads.updates()
        * heads.theory().lattice().volume()
        / trial.theory().lattice().volume();
  }

  private static double secondsForAField(Runnable work, int fields, double seconds) {
    TimedModel.warmUp(work, seconds / 4);
    return TimedModel.warmUp(work, seconds / 16) / fields;
  }

  /** The improved estimates of some fields, and all that they took. */
  private record Timed(Summary summary, List<Warning> inherited, double seconds) {
    static Timed of(
        IntFunction<EnsembleJob> jobs,
        int most,
        double making,
        Function<StoredEnsemble, Supplier<Variates>> basis) {
      EnsembleJob few = jobs.apply(TRIAL);
      double began = CpuClock.seconds();
      MemoryEnsemble.compute(few, 1, Progress.SILENT);
      double affordable = making * TRIAL / (CpuClock.seconds() - began);
      EnsembleJob job = jobs.apply((int) Math.max(TRIAL, Math.min(most, affordable)));
      began = CpuClock.seconds();
      StoredEnsemble fields = MemoryEnsemble.compute(job, 1, Progress.SILENT);
      Summary summary = Improvement.of(fields, basis.apply(fields), 1);
      return new Timed(summary, fields.provenance().warnings(), CpuClock.seconds() - began);
    }

    /**
     * A chain's plain error tells the spread of each observable, and so what an independent sample
     * is worth.
     */
    Contender contender(String key, String label, Timed chain) {
      Map<String, TimedChains.Rate> rates = new LinkedHashMap<>();
      Summary plain = chain.summary.plain().orElseThrow();
      plain
          .estimates()
          .forEach(
              (name, spread) -> {
                double independent = plain.size() / (2 * spread.tauInt().orElse(Double.NaN));
                double rate =
                    independent
                        * StrictMath.pow(spread.error() / summary.estimate(name).error(), 2)
                        / seconds;
                rates.put(name, new TimedChains.Rate(rate, Double.isNaN(rate)));
              });
      return new Contender(
          key,
          label,
          rates,
          Findings.of(summary, inherited),
          Text.format(
              "%s fields a second with control variates",
              Contender.shown(summary.size() / seconds)));
    }
  }

  /**
   * A model's own contender, with the better of its two rates for each observable whose improved
   * estimate stands.
   */
  Contender bestOf(Contender plain) {
    Map<String, TimedChains.Rate> rates = new LinkedHashMap<>(plain.rates());
    rates.replaceAll(
        (name, own) ->
            model.rates().containsKey(name)
                    && model.findings().stands(name)
                    && model.rate(name).perSecond() > own.perSecond()
                ? model.rate(name)
                : own);
    return new Contender(
        plain.key(),
        plain.label(),
        rates,
        plain.findings(),
        plain.remark() + "; " + model.remark());
  }

  /**
   * Says, in text and in the JSON, after how many independent samples of each observable a trained
   * estimator has won back its training from the best plain chain.
   */
  String addPayback(List<Contender> rivals, ObjectNode root) {
    if (estimator.isEmpty()) {
      return "";
    }
    double training = estimator.getAsDouble();
    ObjectNode paybacks =
        root.putObject("estimator").put("training_seconds", training).putObject("payback");
    TextTable<String> table =
        new TextTable<>(chain.rates().keySet()).column("observable", name -> name);
    table.column(
        "payback, estimator",
        name -> {
          double best =
              rivals.stream()
                  .filter(
                      each ->
                          each.rates().containsKey(name)
                              && !each.key().equals(chain.key())
                              && each.findings().stands(name))
                  .mapToDouble(each -> each.rate(name).perSecond())
                  .max()
                  .orElse(Double.NaN);
          double saving =
              chain.findings().stands(name)
                  ? 1 / best - 1 / chain.rate(name).perSecond()
                  : Double.NaN;
          ResultsJson.put(paybacks, name, saving > 0 ? training / saving : Double.NaN);
          return saving > 0
              ? Contender.shown(training / saving)
              : Double.isNaN(saving) ? "no winner" : "never";
        });
    return "\nThe estimator took about " + Contender.shown(training) + " s to train.\n" + table;
  }
}
