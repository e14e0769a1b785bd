package org.latdiff.cli.internal;

import static org.latdiff.internal.kernel.Kernels.KERNEL;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.ResampledChain;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.internal.kernel.Kernels;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.EnsembleOutput;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.io.internal.store.ModelOutput;
import org.latdiff.io.internal.store.Request;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;

/** The stages that write files. Each goes on where the same request had stopped. */
public record Stages(Console console, long seed, int threads) {
  /** Runs HMC into a directory. */
  public void generate(Theory theory, Settings settings, int count, Path directory) {
    deliver(generation(theory, settings, count), directory);
  }

  Work generation(Theory theory, Settings settings, int count) {
    Request request =
        Request.of("generate")
            .with(theory)
            .with("n", count)
            .with("seed", seed)
            .with("settings", settings, HmcJob.OF_CHAINS);
    return new Work(
        request,
        earlier ->
            earlier
                .map(plan -> new HmcJob(theory, plan))
                .orElseGet(
                    () -> HmcJob.plan(theory, settings, count, seed, threads, console.progress())),
        new byte[0],
        made -> {
          HmcPlan plan = (HmcPlan) made.plan();
          return Text.format(
              "%d fields from %d chains; %d steps of %.3g, %.0f%% accepted, thinned by %d",
              count,
              made.replicas().size(),
              plan.leapfrog().steps(),
              plan.leapfrog().stepSize(),
              100 * plan.pilot().acceptance(),
              plan.thinning());
        });
  }

  /** Trains a model, new or from another, into a file. */
  public void train(Path ensemble, Settings settings, @Nullable Path from, Path file) {
    DiskEnsemble data = DiskEnsemble.open(ensemble);
    ModelFile.Stored stored = from == null ? null : ModelFile.open(from);
    TrainedModel start = stored == null ? null : stored.model();
    Request request =
        Request.of("train")
            .with(data.theory())
            .with("seed", seed)
            .withTraining(settings)
            .with("ensemble_sha256", data.digest())
            .with("start_sha256", stored == null ? "" : stored.digest());
    Supplier<Training> plan =
        () -> {
          Training training = onEngine(Training.plan(data, settings, start, seed, threads));
          data.provenance()
              .warnings()
              .forEach(warning -> console.warn(warning.about("the training data")));
          return training;
        };
    boolean made = ModelOutput.produce(file, request, plan, console.progress());
    TrainedModel model = ModelFile.read(file).model();
    List<TrainingRecord.Point> curve = model.training().curve();
    announce(
        file,
        made,
        Text.format(
            "%d weights after %d updates; loss from %.4f to %.4f",
            model.parameterCount(),
            model.training().updates(),
            curve.get(0).loss(),
            curve.get(curve.size() - 1).loss()),
        model.training().warnings());
  }

  /** Draws into a directory; {@code target} gives the theory to sample from that of the model. */
  public void sample(
      Path file, UnaryOperator<Theory> target, Settings settings, int count, Path directory) {
    deliver(sampling(file, target, settings, count), directory);
  }

  Work sampling(Path file, UnaryOperator<Theory> target, Settings settings, int count) {
    byte[] bytes = ModelFile.bytesOf(file);
    ModelFile.Stored stored = ModelFile.decode(bytes, file);
    TrainedModel model = stored.model();
    Theory theory = target.apply(model.theory());
    SamplingJob.check(model.architecture(), model.theory(), theory, count, threads);
    Request request =
        Request.of("sample")
            .with(theory)
            .with("n", count)
            .with("seed", seed)
            .with("settings", SamplingJob.complete(settings), SamplingJob.OF_SOLVER)
            .with("model_sha256", stored.digest());
    return new Work(
        request,
        earlier ->
            onEngine(
                earlier
                    .map(plan -> new SamplingJob(model, theory, count, plan))
                    .orElseGet(
                        () ->
                            SamplingJob.plan(
                                model,
                                theory,
                                settings,
                                count,
                                seed,
                                threads,
                                console.progress()))),
        bytes,
        plan ->
            Text.format(
                "%d fields by %s steps of %s",
                count,
                ((SamplingPlan) plan.plan()).steps(),
                Text.word(((SamplingPlan) plan.plan()).solver())));
  }

  void resample(DiskEnsemble draws, Path directory) {
    ResampledChain chain = ResampledChain.of(draws, threads);
    Request request = Request.of("resample").with("ensemble_sha256", draws.digest());
    deliver(
        new Work(
            request,
            earlier -> EnsembleJob.copying(chain),
            new byte[0],
            plan -> "a Metropolis chain of " + chain.size() + " fields"),
        directory);
  }

  void deliver(Work work, Path directory) {
    boolean made =
        EnsembleOutput.produce(
            directory, work.request(), work.planner(), threads, console.progress());
    Provenance provenance = EnsembleOutput.provenanceOf(directory);
    announce(directory, made, work.contents().apply(provenance), provenance.warnings());
  }

  /** Passes on work for the engine, with a warning if it is about to run slowly. */
  private <T> T onEngine(T work) {
    if (!Kernels.isVectorised()) {
      console.warn(
          Warning.note(
              "slow-engine",
              "the engine is many times slower than it could be: " + KERNEL.description()));
    }
    return work;
  }

  void announce(Object output, boolean made, String contents, List<Warning> warnings) {
    console.note((made ? "wrote " : "already done: ") + output + ": " + contents);
    warnings.forEach(console::warn);
  }
}
