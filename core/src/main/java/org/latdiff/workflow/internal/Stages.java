package org.latdiff.workflow.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.diffusion.internal.training.TrainingData;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.exchange.internal.fields.ExternalImport;
import org.latdiff.exchange.internal.fields.ImportedEnsemble;
import org.latdiff.exchange.internal.gauge.GaugeExport;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.EnsembleOutput;
import org.latdiff.io.internal.store.EstimatorFile;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.io.internal.store.ModelOutput;
import org.latdiff.io.internal.store.Request;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.network.internal.descent.LossCurve;
import org.latdiff.settings.ExportSettings;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.Step;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.symmetry.Symmetries;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.bases.HeadTraining;
import org.latdiff.variates.internal.bases.TrainedHeads;

/** The steps that make ensembles and models. */
public record Stages(Context context) {
  /** HMC, not yet begun. */
  public PendingEnsemble generation(Theory theory, Settings settings) {
    int count = settings.get(HmcSettings.N);
    long seed = settings.get(JobSettings.SEED);
    HmcJob.check(settings, count);
    Theory.register(theory);
    Request request =
        Request.of("generate")
            .with(theory)
            .with("n", count)
            .with("seed", seed)
            .with("settings", settings, HmcJob.OF_CHAINS);
    EnsembleOutput.Planner planner =
        earlier ->
            earlier.isPresent()
                ? new HmcJob(theory, earlier.get())
                : HmcJob.plan(theory, settings, count, seed, context.threads(), context.listener());
    return new PendingEnsemble(
        context,
        settings,
        request,
        planner,
        new byte[0],
        made ->
            count
                + " fields from "
                + made.replicas().size()
                + " chains; "
                + ((HmcPlan) made.plan()).describe()
                + Symmetries.describe(theory).map(found -> ". Symmetries: " + found).orElse(""));
  }

  /** Draws, not yet begun. */
  public PendingEnsemble sampling(Path file, Settings given) {
    Settings settings = SamplingJob.complete(given);
    int count = settings.get(SamplingSettings.N);
    long seed = settings.get(JobSettings.SEED);
    byte[] bytes = ModelFile.bytesOf(file);
    ModelFile.Stored stored = ModelFile.decode(bytes, file);
    TrainedModel model = stored.model();
    Theory theory = SamplingJob.target(model, settings, context.threads());
    if (settings.has(JobSettings.NO_FIELDS) && !Description.of(theory).hasAction()) {
      throw new BadInputException(
          "you need the fields to compute their action; leave out `no-fields`");
    }
    Request asked =
        Request.of("sample")
            .with(theory)
            .with("n", count)
            .with("seed", seed)
            .with("settings", settings, SamplingJob.OF_SOLVER)
            .with("model_sha256", stored.digest());
    Map<String, Double> at = new TreeMap<>(theory.couplings());
    at.keySet().retainAll(model.range().keySet());
    Request request = at.isEmpty() ? asked : asked.with("at", at);
    EnsembleOutput.Planner planner =
        earlier -> {
          EnsembleJob job =
              earlier.isPresent()
                  ? new SamplingJob(model, theory, count, earlier.get())
                  : SamplingJob.plan(
                      model, theory, settings, count, seed, context.threads(), context.listener());
          context.warnIfEngineIsSlow();
          return job;
        };
    return new PendingEnsemble(
        context,
        settings,
        request,
        planner,
        bytes,
        made -> count + " fields by " + ((SamplingPlan) made.plan()).describe());
  }

  /** Trains a model, new or from another, into a file. Several ensembles give one for a range. */
  public void train(List<Path> directories, Settings settings, Path file) {
    Require.positive("the number of ensembles", directories.size());
    List<DiskEnsemble> ensembles = directories.stream().map(DiskEnsemble::open).toList();
    DiskEnsemble data = ensembles.get(0);
    long seed = settings.get(JobSettings.SEED);
    Optional<ModelFile.Stored> start = settings.find(JobSettings.FROM).map(ModelFile::open);
    List<String> digests = ensembles.stream().map(DiskEnsemble::digest).toList();
    Request asked =
        Request.of("train")
            .with(data.theory())
            .with("seed", seed)
            .withTraining(settings)
            .with("ensemble_sha256", digests.size() == 1 ? digests.get(0) : digests)
            .with("start_sha256", start.map(ModelFile.Stored::digest).orElse(""));
    // Such fields may come back to check without their forces, and so as another ensemble.
    Request request =
        !data.description().hasAction()
                && data.provenance().plan() instanceof Provenance.Imported imported
            ? asked.with("fields_sha256", imported.fieldsDigest())
            : asked;
    Supplier<Training> plan =
        () -> {
          Training training =
              Training.plan(
                  TrainingData.of(ensembles),
                  settings,
                  start.map(ModelFile.Stored::model).orElse(null),
                  seed,
                  context.threads());
          context.warnIfEngineIsSlow();

          return training;
        };
    boolean made = ModelOutput.produce(file, request, plan, context.listener());
    TrainedModel model = ModelFile.read(file).model();
    List<LossCurve.Point> curve = model.training().curve();
    String contents =
        model.parameterCount()
            + " weights"
            + (model.span().isPoint()
                ? ""
                : " for " + model.describe() + (curve.isEmpty() ? "" : ","))
            + (curve.isEmpty()
                ? ""
                : Text.format(
                    " after %d updates; loss from %.4f to %.4f",
                    model.training().updates(),
                    curve.get(0).loss(),
                    curve.get(curve.size() - 1).loss()))
            + model
                .training()
                .polish()
                .map(
                    polish ->
                        Text.format(
                            "; %d updates of polishing took the ESS on held-out fields from %.3f to"
                                + " %.3f%s",
                            polish.updates(),
                            polish.essBefore(),
                            polish.essAfter(),
                            polish.isKept() ? "" : ", and were undone"))
                .orElse("");
    context.announce(file, made, contents, model.training().warnings());
  }

  /** Trains an estimator for the theory of an ensemble, into a file. */
  public void improve(List<Path> ensemble, Settings settings, Path file) {
    Require.positive("the number of directories", ensemble.size());
    DiskEnsemble data = DiskEnsemble.open(ensemble);
    long seed = settings.get(JobSettings.SEED);
    HeadTraining training = new HeadTraining(data, settings, seed, context.threads());
    Request request =
        Request.of("improve")
            .with(training.theory())
            .with("network", training.shape())
            .with("settings", settings, Step.IMPROVE.settings());
    context.warnIfEngineIsSlow();
    boolean made =
        ModelOutput.produce(file, request, training, context.listener(), Disk.BETWEEN_SAVES);
    TrainedHeads heads = EstimatorFile.read(file).heads();
    String contents =
        Text.format(
            "%d weights after %d updates, which leave about 1/%.0f of the variance",
            heads.weights().length,
            heads.updates(),
            1 / heads.curve().get(heads.curve().size() - 1).loss());
    context.announce(file, made, contents, List.of());
  }

  /** Copies foreign fields into an ensemble. */
  public void importFields(List<Path> files, Settings settings, Path output) {
    Require.positive("the number of files", files.size());
    try (Scratch scratch = new Scratch(output)) {
      ImportedEnsemble ensemble =
          settings.has(ImportSettings.GEOMETRY)
              ? ExternalImport.read(files, settings, scratch, context.listener())
              : ImportedEnsemble.read(
                  files, SettingsFile.example(settings), settings, scratch, context.listener());
      if (!EnsembleOutput.isFinished(output, ensemble.request())) {
        ensemble.notes().forEach(context.listener()::note);
      }
      String contents = ensemble.size() + " fields of " + Theories.describe(ensemble.theory());
      PendingEnsemble.copyOf(ensemble, ensemble.request(), contents, context).into(output);
    }
  }

  /** Writes a file for each field. */
  public void export(List<Path> directories, Settings settings, Path output) {
    Require.positive("the number of directories", directories.size());
    DiskEnsemble ensemble = DiskEnsemble.open(directories);
    ExportSettings.Format format = settings.get(ExportSettings.FORMAT);
    boolean made = GaugeExport.write(ensemble, format, output, context.listener());
    List<Warning> warnings = new ArrayList<>(ensemble.provenance().warnings());
    if (ensemble.isWeighted()) {
      warnings.add(
          Warning.doubt(
              "unweighted-draws",
              "these are a model's draws, and other programs ignore the log weight in each file;"
                  + " export the chain from measure `save-chain`, which needs no weights"));
    }
    context.announce(output, made, ensemble.size() + " " + format + " files", warnings);
  }
}
