package org.latdiff.workflow.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Comparison;
import org.latdiff.analysis.internal.CrossCheck;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.Verdict;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.io.internal.store.Shards;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Require;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.ResultsText;
import org.latdiff.workflow.internal.results.StepResults;

/** A stored model held against a stored ensemble of its theory. */
public final class Checking {
  private Checking() {}

  /** Checks it on every field. */
  public static Results of(Path file, List<Path> directories, Settings settings, Context context) {
    Require.positive("the number of directories", directories.size());
    ModelFile.Stored model = ModelFile.open(file);
    DiskEnsemble stored = DiskEnsemble.open(directories);
    if (settings.has(AnalysisSettings.ACTION)) {
      Shards.requireInOrder(directories);
    }
    StoredEnsemble fields =
        GivenValues.attach(stored, settings.find(AnalysisSettings.ACTION), Map.of());
    Optional<Path> saved = settings.find(AnalysisSettings.LOG_Q);
    saved.ifPresent(Disk::requireNew);
    Require.heap("the weights of " + fields.size() + " fields", 64.0 * fields.size());
    int threads = context.threads();
    boolean external = !Description.of(model.model().theory()).hasAction();
    for (Setting<Path> setting :
        List.of(AnalysisSettings.ACTION, AnalysisSettings.DRAWS, AnalysisSettings.DRAWS_ACTION)) {
      Defaults.refuseUnless(
          external, settings, setting, "a model whose action lies outside latdiff");
      if (external && !settings.has(setting)) {
        throw new BadInputException(
            "this model's action lies outside latdiff; give S of the fields as `action`, some of"
                + " its `draws`, and their S as `draws-action`");
      }
    }
    StoredEnsemble draws =
        external
            ? givenDraws(model, fields, settings)
            : CrossCheck.draw(
                model.model(),
                fields,
                settings,
                settings.get(JobSettings.SEED),
                threads,
                context.listener());
    context.warnIfEngineIsSlow();
    Summary drawn = Summary.of(draws, threads);
    CrossCheck check =
        CrossCheck.of(
            model.model(),
            fields,
            fields.size(),
            draws,
            drawn.weights().orElseThrow(),
            settings,
            threads,
            context.listener());
    saved.ifPresent(path -> save(check.logQ(), path));

    List<Warning> warnings = new ArrayList<>(check.warnings());
    Comparison.addNew(drawn.warnings(), warning -> warning, warnings);
    if (isTrainingData(model, stored)) {
      warnings.add(
          Warning.note(
              "training-data",
              "the model was trained on these very fields, so they flatter it and lack whatever it"
                  + " never saw; generate others with another `seed`"));
    }
    Verdict verdict =
        Verdict.of(draws, warnings, false, Optional.of(describe(model, stored, check)));
    return new StepResults(
        Map.of("draws/log_z", drawn.weights().orElseThrow().logZ()),
        OptionalDouble.of(check.ess()),
        Optional.of(check.logZ()),
        warnings,
        Theories.describe(fields.theory())
            + "\n"
            + ResultsText.of(check, drawn, fields.theory())
            + ResultsText.of(verdict),
        ResultsJson.of(check, drawn, warnings, verdict, context.wording()));
  }

  private static StoredEnsemble givenDraws(
      ModelFile.Stored model, StoredEnsemble fields, Settings settings) {
    Path directory = settings.get(AnalysisSettings.DRAWS);
    DiskEnsemble draws = DiskEnsemble.open(directory);
    if (!draws.isWeighted()
        || !draws.request().path("model_sha256").asString("").equals(model.digest())
        || !Theories.same(draws.theory(), fields.theory())) {
      throw new BadInputException(
          directory
              + " does not hold this model's draws with log q, on the lattice of the fields; sample"
              + " them, and give those as `draws`");
    }
    return GivenValues.attach(draws, settings.find(AnalysisSettings.DRAWS_ACTION), Map.of());
  }

  /** Whether a model was trained on an ensemble. */
  public static boolean isTrainingData(ModelFile.Stored model, DiskEnsemble fields) {
    return model.ensembles().contains(fields.digest())
        || (fields.provenance().plan() instanceof Provenance.Imported imported
            && model.request().path("fields_sha256").asString("").equals(imported.fieldsDigest()));
  }

  /** What a verdict calls the fields of a check. */
  public static String describe(ModelFile.Stored model, DiskEnsemble fields, CrossCheck check) {
    return check.size()
        + (isTrainingData(model, fields)
            ? " of the fields that it was trained on"
            : " fields from outside its training ensemble");
  }

  private static void save(double[] values, Path file) {
    Disk.streamAtomically(
        file,
        out -> {
          out.write(NpyHeader.encode("<f8", List.of((long) values.length)));
          ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
          for (double value : values) {
            out.write(bytes.putDouble(0, value).array());
          }
        });
  }
}
