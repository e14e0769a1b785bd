package org.latdiff.workflow.internal.fit;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.latdiff.BadInputException;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.fit.CorrelatorFit;
import org.latdiff.analysis.internal.spectrum.Confinement;
import org.latdiff.analysis.internal.spectrum.EnsembleFit;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.Step;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.Variates;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.Measuring;
import org.latdiff.workflow.internal.history.HistoryFit;
import org.latdiff.workflow.internal.results.FitJson;
import org.latdiff.workflow.internal.results.FitText;
import org.latdiff.workflow.internal.results.StepResults;
import tools.jackson.databind.node.ObjectNode;

/** Fits the correlator of a stored ensemble, or of another program's histories. */
public final class Fitting {
  private Fitting() {}

  /** Directories are an ensemble, and files are histories. */
  public static Results of(List<Path> sources, Settings settings, Context context) {
    Require.positive("the number of ensembles or files", sources.size());
    boolean stored = Files.isDirectory(sources.get(0));
    for (Setting<?> setting : (stored ? Step.ANALYZE : Step.MEASURE).settings()) {
      if (settings.has(setting) && Files.exists(sources.get(0))) {
        throw new BadInputException(
            Text.format(
                "`%s` is a setting for %s, and %s is %s; leave it out",
                setting,
                stored ? "histories" : "ensembles",
                sources.get(0),
                stored ? "a directory" : "a file"));
      }
    }
    if (!stored) {
      HistoryFit found = HistoryFit.of(sources, settings, context.listener());
      return results(
          found.name(),
          found.configurations() + " configurations",
          Json.object().put("n", found.configurations()).set("columns", Json.tree(found.times())),
          found.fit(),
          Optional.empty(),
          context);
    }
    StoredEnsemble ensemble = Measuring.asAsked(DiskEnsemble.open(sources), sources, settings);
    Optional<Supplier<Variates>> basis = Measuring.basis(ensemble, settings);
    EnsembleFit fit = EnsembleFit.of(ensemble, settings);
    try (MeasuredTable table = MeasuredTable.of(ensemble, context.threads())) {
      return results(
          fit.name(),
          Text.format(
              "%d fields of %s%s",
              ensemble.size(),
              Theories.describe(ensemble.theory()),
              basis.isPresent() ? ", improved" : ""),
          Json.object().put("n", ensemble.size()),
          fit.measure(table, basis, settings),
          Confinement.of(table, Summary.usualEstimator(ensemble)),
          context);
    }
  }

  private static Results results(
      String name,
      String source,
      ObjectNode about,
      CorrelatorFit fit,
      Optional<Confinement> confinement,
      Context context) {
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    estimates.put("mass", fit.mass().estimate());
    estimates.put("amplitude", fit.amplitude().estimate());
    confinement
        .flatMap(Confinement::tension)
        .ifPresent(tension -> estimates.put("string_tension", tension));
    return StepResults.of(
        estimates,
        fit.checks(),
        Text.printable(name)
            + ", on "
            + source
            + "\n\n"
            + FitText.of(fit)
            + FitText.of(confinement)
            + "\n",
        Json.pretty(
            FitJson.of(name, fit, context.wording())
                .setAll(about)
                .setAll(FitJson.of(confinement))));
  }
}
