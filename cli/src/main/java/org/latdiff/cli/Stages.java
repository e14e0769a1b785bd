package org.latdiff.cli;

import org.latdiff.ensemble.internal.CopyJob;
import org.latdiff.Progress;
import org.latdiff.analysis.internal.ResampledChain;

import static org.latdiff.internal.kernel.Kernels.KERNEL;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.latdiff.diffusion.internal.SamplingJob;
import org.latdiff.diffusion.internal.SamplingSettings;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.Training;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.diffusion.internal.TrainingSettings;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.internal.kernel.Kernels;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.Disk;
import org.latdiff.io.internal.DiskEnsemble;
import org.latdiff.io.internal.EnsembleOutput;
import org.latdiff.io.internal.ModelFormat;
import org.latdiff.io.internal.ModelOutput;
import org.latdiff.io.internal.Request;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.mcmc.internal.HmcSettings;
import org.latdiff.theory.Theory;

/** The stages that write files. Each goes on where the same request had stopped. */
record Stages(Console console, long seed, int threads) {

  void generate(Theory theory, HmcSettings settings, int count, Path directory) {
    Request request =
        Request.of("generate")
            .with(theory)
            .with("n", count)
            .with("seed", seed)
            .with("settings", settings);
    Supplier<EnsembleJob> plan =
        () -> HmcJob.plan(theory, settings, count, seed, threads, console.progress());
    boolean made = EnsembleOutput.produce(directory, request, plan, threads, console.progress());
    Provenance provenance = DiskEnsemble.open(directory).provenance();
    Map<String, Object> details = provenance.details();
    announce(
        directory,
        made,
        Text.format(
            "%d fields from %d chains; %s steps of %.3g, %.0f%% accepted, thinned by %s",
            count,
            provenance.replicas().size(),
            details.get("steps"),
            provenance.figure("step_size"),
            100 * provenance.figure("pilot_acceptance"),
            details.get("thinning")),
        provenance.warnings());
  }

  void train(Path ensemble, TrainingSettings settings, @Nullable Path from, Path file) {
    DiskEnsemble data = DiskEnsemble.open(ensemble);
    TrainedModel start = from == null ? null : ModelFormat.read(from).model();
    Request request =
        Request.of("train")
            .with(data.theory())
            .with("seed", seed)
            .with("settings", settings)
            .with("ensemble_sha256", data.digest())
            .with("start_sha256", from == null ? "" : Disk.digest(from));
    Supplier<Training> plan = () -> onEngine(Training.plan(data, settings, start, seed, threads));
    boolean made = ModelOutput.produce(file, request, plan, console.progress());
    TrainedModel model = ModelFormat.read(file).model();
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

  void sample(
      Path file,
      UnaryOperator<Theory> target,
      SamplingSettings settings,
      int count,
      Path directory) {
    TrainedModel model = ModelFormat.read(file).model();
    Theory theory = target.apply(model.theory());
    Request request =
        Request.of("sample")
            .with(theory)
            .with("n", count)
            .with("seed", seed)
            .with("settings", settings)
            .with("model_sha256", Disk.digest(file));
    Supplier<EnsembleJob> plan =
        () ->
            onEngine(
                SamplingJob.plan(
                    model, theory, settings, count, seed, threads, console.progress()));
    boolean made = EnsembleOutput.produce(directory, request, plan, threads, console.progress());
    Map<String, Object> details = DiskEnsemble.open(directory).provenance().details();
    announce(
        directory,
        made,
        Text.format(
            "%d fields by %s steps of %s", count, details.get("steps"), details.get("solver")),
        List.of());
  }

  void resample(DiskEnsemble draws, Path directory) {
    ResampledChain chain = ResampledChain.of(draws, threads);
    Request request = Request.of("resample").with("ensemble_sha256", draws.digest());
    boolean made = EnsembleOutput.produce(directory, request, () -> new CopyJob(chain), 1, Progress.SILENT);
    announce(directory, made, "a Metropolis chain of " + chain.size() + " fields", List.of());
  }

  /** Passes on work for the engine, with a warning if it is about to run slowly. */
  private <T> T onEngine(T work) {
    if (!Kernels.isVectorised()) {
      console.warn("the engine is many times slower than it could be: " + KERNEL.description());
    }
    return work;
  }

  private void announce(Path output, boolean made, String contents, List<String> warnings) {
    console.note((made ? "wrote " : "already done: ") + output + ": " + contents);
    warnings.forEach(console::warn);
  }
}
