package org.latdiff.workflow;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.latdiff.io.internal.store.EnsembleOutput;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.settings.Settings;
import org.latdiff.settings.Step;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Workers;
import org.latdiff.workflow.internal.Checking;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.Measuring;
import org.latdiff.workflow.internal.Run;
import org.latdiff.workflow.internal.SharedEnsemble;
import org.latdiff.workflow.internal.Stages;
import org.latdiff.workflow.internal.curves.FreeEnergy;
import org.latdiff.workflow.internal.curves.Scan;
import org.latdiff.workflow.internal.curves.ScanDirectory;
import org.latdiff.workflow.internal.curves.ScanTable;
import org.latdiff.workflow.internal.fit.Fitting;
import org.latdiff.workflow.internal.history.HistoryAnalysis;
import org.latdiff.workflow.internal.race.Race;
import org.latdiff.workflow.internal.results.StepResults;

/**
 * The steps of the command line, on disk. Instances are immutable.
 *
 * <p>A step that writes an ensemble, a model or a run saves its work every few seconds. Called
 * again with the same arguments, it goes on or finds its work done; a place that holds other work
 * is refused. Each step takes the settings of its {@link Step}, and throws {@link
 * org.latdiff.BadInputException} for bad input. A model is given as its file, or as a path that is
 * just the name of a shipped one.
 */
public final class Workflow {
  /** How a program spells the settings that stand in backticks in the library's messages. */
  @FunctionalInterface
  public interface Wording extends UnaryOperator<String>, Serializable {}

  private final Context context;

  private Workflow(Context context) {
    this.context = context;
  }

  /** A silent workflow on all cores. */
  public static Workflow create() {
    return new Workflow(new Context(Workers.allCores(), Listener.DEAF, (Wording) text -> text));
  }

  /** Uses this many threads. No result depends on it. */
  public Workflow threads(int count) {
    return new Workflow(
        new Context(
            Require.inRange("threads", count, 1, 4096), context.listener(), context.wording()));
  }

  /** Reports to this listener. */
  public Workflow listener(Listener listener) {
    return new Workflow(new Context(context.threads(), listener, context.wording()));
  }

  /** Words the warnings in JSON and in the files of a run in this way. */
  public Workflow wording(Wording wording) {
    return new Workflow(new Context(context.threads(), context.listener(), wording));
  }

  private static Settings of(Step step, Settings settings) {
    return Defaults.among(settings, step.settings());
  }

  private Results judged(Results results) {
    return StepResults.judged(results, context.wording());
  }

  /**
   * Runs Markov chains into a directory: hybrid Monte Carlo, or a better update if the theory has
   * one.
   */
  public void generate(Theory theory, Settings settings, Path output) {
    new Stages(context).generation(theory, of(Step.GENERATE, settings)).into(output);
  }

  /** The same on a cluster, into a path or a URI that it shares. */
  public void generate(Theory theory, Settings settings, Cluster cluster, String output) {
    SharedEnsemble.make(
        new Stages(context).generation(theory, of(Step.GENERATE, settings)), cluster, output);
  }

  /**
   * Makes an ensemble of the fields in .npy, .npz, HDF5, NERSC, ILDG, SciDAC, MILC or openQCD
   * files, and checks them against the action.
   */
  public void importFields(List<Path> files, Settings settings, Path output) {
    new Stages(context).importFields(files, of(Step.IMPORT, settings), output);
  }

  /**
   * Writes each field of a four-dimensional SU(N) ensemble, or of all its shards, into a NERSC or
   * ILDG file in a directory.
   */
  public void export(List<Path> ensemble, Settings settings, Path output) {
    new Stages(context).export(ensemble, of(Step.EXPORT, settings), output);
  }

  /** Trains a model on an ensemble, into a file. */
  public void train(Path ensemble, Settings settings, Path output) {
    train(List.of(ensemble), settings, output);
  }

  /**
   * The same on several ensembles, which differ in one or two couplings or in their extents. The
   * model covers their whole range.
   */
  public void train(List<Path> ensembles, Settings settings, Path output) {
    new Stages(context).train(ensembles, of(Step.TRAIN, settings), output);
  }

  /**
   * Trains an estimator for the theory of an ensemble, or of all its shards, into a file. {@code
   * measure} applies it, under {@link org.latdiff.settings.AnalysisSettings#WITH}, to any fields at
   * the same couplings.
   */
  public void improve(List<Path> ensemble, Settings settings, Path output) {
    new Stages(context).improve(ensemble, of(Step.IMPROVE, settings), output);
  }

  /** Draws from a model into a directory. */
  public void sample(Path model, Settings settings, Path output) {
    new Stages(context).sampling(model, of(Step.SAMPLE, settings)).into(output);
  }

  /** The same on a cluster, into a path or a URI that it shares. */
  public void sample(Path model, Settings settings, Cluster cluster, String output) {
    SharedEnsemble.make(
        new Stages(context).sampling(model, of(Step.SAMPLE, settings)), cluster, output);
  }

  /**
   * Joins every shard of an ensemble, in any order, into the files that one job would have written.
   */
  public void merge(List<Path> shards, Path output) {
    context
        .listener()
        .note((EnsembleOutput.merge(shards, output) ? "wrote " : "already done: ") + output);
  }

  /**
   * Estimates the observables of one ensemble, given as its directory or as all its shards. Given
   * the directory of a scan, it has the estimates of {@code scan}, and its curves in the JSON.
   */
  public Results measure(List<Path> ensemble, Settings settings) {
    if (ensemble.stream().anyMatch(ScanDirectory::isAt)) {
      return judged(ScanTable.open(ensemble, of(Step.MEASURE, settings), context).results());
    }
    return judged(Measuring.of(ensemble, of(Step.MEASURE, settings), context));
  }

  /**
   * Holds a model against an ensemble of its theory, as {@link org.latdiff.analysis.ModelCheck}
   * does. The ESS and log Z are those from the ensemble's fields, and the estimate {@code
   * draws/log_z} is that from fresh draws.
   */
  public Results check(Path model, List<Path> ensemble, Settings settings) {
    return judged(Checking.of(model, ensemble, of(Step.CHECK, settings), context));
  }

  /**
   * Estimates the mean of each column of a Monte Carlo history, under the column's name. Several
   * files are replicas, and the path {@code -} is standard input.
   */
  public Results analyze(List<Path> files, Settings settings) {
    return judged(HistoryAnalysis.of(files, of(Step.ANALYZE, settings), context));
  }

  /**
   * Fits a correlator of an ensemble, or one in histories that have a row for each configuration
   * and a column for each time. The estimates are {@code mass} and {@code amplitude}.
   *
   * @param sources the directory of an ensemble, or all its shards, or files that are replicas
   */
  public Results fit(List<Path> sources, Settings settings) {
    return judged(Fitting.of(sources, of(Step.FIT, settings), context));
  }

  /**
   * Times a model against HMC. The estimates are independent samples a second, without errors, as
   * {@code model/NAME}, {@code plain_hmc/NAME} and {@code hmc_with_moves/NAME} for each observable,
   * and with control variates as {@code improved_chain/NAME}. Where the best chain is the heat
   * bath, the last is {@code heat_bath/NAME}, and where it has local updates in lanes, there is
   * also {@code local_updates/NAME}. For {@code model/log_z} and {@code
   * thermodynamic_integration/log_z} the rate is 1 / (error² × seconds). The checks are those of
   * every side, and any that two sides disagree.
   */
  public Results race(Path model, Settings settings) {
    return judged(Race.run(ModelFile.open(model).model(), of(Step.RACE, settings), context));
  }

  /**
   * log Z at some values of one coupling, with its slope and its curvature, from a model's draws at
   * each, pooled with their neighbours'. A model that covers no range of that coupling draws at its
   * own value, and is reweighted. The estimates are {@code POINT/log_z}, {@code POINT/slope} and
   * {@code POINT/curvature}, such as {@code beta-2/log_z}, and the JSON has their covariances.
   */
  public Results freeEnergy(Path model, String coupling, List<Double> values, Settings settings) {
    return judged(
        new FreeEnergy(coupling, values, of(Step.FREE_ENERGY, settings), context).byModel(model));
  }

  /**
   * The same without a model, by thermodynamic integration along Markov chains. The settings name
   * the theory, and give every coupling but that one.
   */
  public Results freeEnergy(String coupling, List<Double> values, Settings settings) {
    return judged(
        new FreeEnergy(coupling, values, of(Step.FREE_ENERGY, settings), context).byChains());
  }

  /** Checks the settings of a run, and gives them as a TOML file with every default written out. */
  public String describe(Settings settings) {
    return Run.checked(of(Step.RUN, settings), context.threads());
  }

  /**
   * Generates, trains, samples and measures, in one directory. With latdiff-report on the class
   * path it also writes the report. The estimates are the reweighted ones.
   */
  public Results run(Settings settings, Path output) {
    return judged(new Run(describe(settings), output).run(context));
  }

  /**
   * Does a run at each point of a grid, or under {@link org.latdiff.settings.JobSettings#NO_MODEL}
   * only its chains, and reweights between the points into {@code curves.csv}. It collects the
   * points' estimates in {@code scan.csv}. They are returned as {@code POINT/NAME}, such as {@code
   * beta-2/log_z}. Over several lattices it also finds where the Binder cumulants cross and the
   * susceptibility peaks, as {@code 8x8-16x16/crossing}, {@code 8x8/peak} and {@code
   * 8x8/peak_height}.
   *
   * @param axes the values of each coupling that varies, or of {@code lattice}
   */
  public Results scan(Settings settings, Map<String, List<String>> axes, Path output) {
    return judged(new Scan(of(Step.SCAN, settings), axes, context).into(output));
  }

  /** The same with each point as a part on a cluster. */
  public Results scan(
      Settings settings, Map<String, List<String>> axes, Cluster cluster, String output) {
    return judged(new Scan(of(Step.SCAN, settings), axes, context).on(cluster, output));
  }
}
