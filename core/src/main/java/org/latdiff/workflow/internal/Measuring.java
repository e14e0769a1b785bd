package org.latdiff.workflow.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.ResampledChain;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.Verdict;
import org.latdiff.analysis.internal.spectrum.Confinement;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.ShiftedEnsemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.exchange.internal.export.FieldTable;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.EstimatorFile;
import org.latdiff.io.internal.store.Request;
import org.latdiff.io.internal.store.Shards;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.settings.Settings;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.Variates;
import org.latdiff.variates.internal.bases.Bases;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.results.FitJson;
import org.latdiff.workflow.internal.results.FitText;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.ResultsText;
import org.latdiff.workflow.internal.results.StepResults;
import tools.jackson.databind.node.ObjectNode;

/** The estimates of one stored ensemble, and what is saved beside them. */
public final class Measuring {
  private Measuring() {}

  /** Measures an ensemble, or all its shards. */
  public static Results of(List<Path> directories, Settings settings, Context context) {
    Require.positive("the number of directories", directories.size());
    Require.once(
        Stream.of(
                AnalysisSettings.CSV,
                AnalysisSettings.PYERRORS,
                AnalysisSettings.FLUCTUATIONS,
                AnalysisSettings.SAVE_CHAIN)
            .flatMap(output -> settings.find(output).stream())
            .map(path -> path.toAbsolutePath().normalize())
            .toList());
    DiskEnsemble stored = DiskEnsemble.open(directories);
    StoredEnsemble ensemble = asAsked(stored, directories, settings);

    Optional<Path> csv = settings.find(AnalysisSettings.CSV);
    Stream.of(AnalysisSettings.CSV, AnalysisSettings.PYERRORS, AnalysisSettings.FLUCTUATIONS)
        .forEach(output -> settings.find(output).ifPresent(Disk::requireNew));
    Linearisation linear = new Linearisation(ensemble, stored.digest(), settings);
    Estimator estimator =
        settings.find(AnalysisSettings.ESTIMATOR).orElse(Summary.usualEstimator(ensemble));
    if (estimator == Estimator.RAW && settings.has(AnalysisSettings.AT)) {
      throw new BadInputException(
          "raw means ignore the weights that `at` needs; leave out `estimator`");
    }
    Optional<Supplier<Variates>> basis = basis(ensemble, settings);
    if (basis.isPresent() && estimator != Summary.usualEstimator(ensemble)) {
      throw new BadInputException(
          "control variates are added to the usual estimator; leave out `estimator`");
    }
    try (MeasuredTable table = MeasuredTable.of(ensemble, context.threads())) {
      Consumer<MeasuredTable> export =
          rows -> {
            csv.ifPresent(file -> FieldTable.write(rows, file));
            linear.read(rows);
          };
      Summary summary =
          basis.isPresent()
              ? Improvement.of(table, basis.get(), context.threads(), export)
              : Summary.of(table, estimator);
      Optional<Summary> chain =
          settings.has(AnalysisSettings.QUALITY)
              ? Optional.of(Summary.of(table, Estimator.METROPOLIS))
              : Optional.empty();
      if (settings.has(AnalysisSettings.SAVE_CHAIN)) {
        Request request = Request.of("resample").with("ensemble_sha256", stored.digest());
        if (settings.has(AnalysisSettings.AT)) {
          request = request.with("at", Theories.describe(ensemble.theory()));
        }
        if (settings.has(AnalysisSettings.ACTION)) {
          request =
              request.with("action_sha256", Disk.digest(settings.get(AnalysisSettings.ACTION)));
        }
        String contents = "a Metropolis chain of " + ensemble.size() + " fields";
        PendingEnsemble.copyOf(ResampledChain.of(table), request, contents, context)
            .into(settings.get(AnalysisSettings.SAVE_CHAIN));
      }
      if (basis.isEmpty()) {
        export.accept(table);
      }
      return results(
          ensemble,
          estimator,
          linear.derived(summary, table),
          chain,
          Confinement.of(table, estimator),
          linear,
          context);
    }
  }

  /** The control variates that the settings ask for, if any. */
  public static Optional<Supplier<Variates>> basis(StoredEnsemble ensemble, Settings settings) {
    if (settings.has(AnalysisSettings.WITH)) {
      return Optional.of(
          Bases.learned(ensemble, EstimatorFile.read(settings.get(AnalysisSettings.WITH)).heads()));
    }
    return settings.has(AnalysisSettings.IMPROVE)
        ? Optional.of(Bases.fixed(ensemble))
        : Optional.empty();
  }

  private static Results results(
      StoredEnsemble ensemble,
      Estimator estimator,
      Summary summary,
      Optional<Summary> chain,
      Optional<Confinement> confinement,
      Linearisation linear,
      Context context) {
    String text =
        ensemble
                .madeFor()
                .map(own -> "reweighted from " + Theories.describe(own) + " to\n")
                .orElse("")
            + ResultsText.of(ensemble.theory(), Text.word(estimator), summary)
            + chain
                .map(
                    own ->
                        Text.format(
                            "tau_int     %.2f   (the Metropolis chain's largest)\n",
                            own.largestTauInt()))
                .orElse("")
            + FitText.of(confinement);
    Verdict verdict = Verdict.of(ensemble, summary.warnings()).withVariatesOf(summary);
    ObjectNode json =
        ResultsJson.of(summary, chain, verdict, context.wording()).setAll(FitJson.of(confinement));
    ensemble
        .madeFor()
        .ifPresent(unused -> json.set("at", Json.tree(ensemble.theory().couplings())));
    linear.save(summary, json);
    return StepResults.of(summary, text + ResultsText.of(verdict), Json.pretty(json));
  }

  /** At any other couplings, and with any arrays that the user gives. */
  public static StoredEnsemble asAsked(
      DiskEnsemble stored, List<Path> directories, Settings settings) {
    Optional<Path> action = settings.find(AnalysisSettings.ACTION);
    Map<String, Path> given = settings.find(AnalysisSettings.OBSERVABLE).orElse(Map.of());
    if (settings.has(AnalysisSettings.AT) && action.isPresent()) {
      throw new BadInputException(
          "`at` and `action` each say what to reweight to; give one of them");
    }
    if (!stored.isWeighted()
        && !stored.description().hasAction()
        && !settings.has(AnalysisSettings.AT)
        && (action.isPresent() || given.isEmpty())) {
      throw new BadInputException(
          "these fields are a chain of an outside action, and have no weights for `action` to"
              + " change; give what you measured on them, S too, as `observable`");
    }
    if (action.isPresent() || !given.isEmpty()) {
      Shards.requireInOrder(directories);
    }
    return GivenValues.attach(
        settings.has(AnalysisSettings.AT)
            ? ShiftedEnsemble.of(stored, settings.get(AnalysisSettings.AT))
            : stored,
        action,
        given);
  }
}
