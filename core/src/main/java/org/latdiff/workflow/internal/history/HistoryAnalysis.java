package org.latdiff.workflow.internal.history;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.latdiff.Warning;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Text;
import org.latdiff.internal.util.Workers;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.series.Histories;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.ResultsText;
import org.latdiff.workflow.internal.results.StepResults;
import org.latdiff.workflow.internal.results.TextTable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The Γ method on each column of a Monte Carlo history. */
public final class HistoryAnalysis {
  private record Column(String name, Estimate estimate) {}

  private HistoryAnalysis() {}

  /** Reads and analyses a file. */
  public static Results of(List<Path> files, Settings settings, Context context) {
    Require.inRange("the number of files", files.size(), 1, 1);
    Histories histories =
        Histories.read(
            files.get(0),
            settings.find(AnalysisSettings.INDEX).orElse(null),
            settings.find(AnalysisSettings.REPLICA).orElse(null),
            settings.find(AnalysisSettings.DECIMAL).orElse(null));
    List<Integer> columns = histories.columns();
    List<String> names = columns.stream().map(histories::name).toList();
    GammaMethod.Result[] results = new GammaMethod.Result[columns.size()];
    try (Workers team = new Workers(context.threads())) {
      team.forEach(
          results.length,
          (member, i) ->
              results[i] = GammaMethod.analyseWithGaps(histories.replicasOf(columns.get(i))));
    }
    List<Warning> warnings = new ArrayList<>();
    List<Column> found = new ArrayList<>();
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    for (int i = 0; i < results.length; i++) {
      String name = names.get(i);
      found.add(new Column(name, results[i].estimate()));
      estimates.put(
          estimates.containsKey(name) ? "column " + (columns.get(i) + 1) : name,
          results[i].estimate());
      warnings(results[i], histories.emptyCells(columns.get(i)))
          .forEach(warning -> warnings.add(warning.about(name)));
    }
    if (names.contains("log_weight")) {
      warnings.add(
          Warning.doubt(
              "ignored-weights",
              "these rows have weights, which analyze ignores, so its means are biased; use measure"
                  + " on the ensemble"));
    }
    histories.notes().forEach(context.listener()::note);
    return StepResults.of(estimates, warnings, table(found), json(found, warnings, context));
  }

  private static List<Warning> warnings(GammaMethod.Result result, int emptyCells) {
    List<Warning> warnings = new ArrayList<>();
    for (GammaMethod.Doubt doubt : result.doubts()) {
      warnings.add(
          Warning.doubt(
              Text.word(doubt),
              switch (doubt) {
                case TOO_FEW ->
                    "too short: no error can be estimated from fewer than 5 values in a chain";
                case FROZEN -> "constant or frozen: no error can be estimated";
                case TOO_SHORT ->
                    "the chain is too short, at under 50 tau_int, so its error is likely too small;"
                        + " run it for longer";
                case REPLICAS_DISAGREE ->
                    "the replicas disagree, so they are frozen or not thermalised; the error is the"
                        + " scatter between them";
              }));
    }
    if (result.floored()) {
      warnings.add(
          Warning.note(
              "anticorrelated",
              "anticorrelated, so tau_int was floored at 1/2 and the error is on the safe side"));
    }
    if (emptyCells > 0) {
      warnings.add(
          Warning.note("gaps", emptyCells + " empty cells were taken as gaps")
              .with("cells", emptyCells));
    }
    return warnings;
  }

  private static String table(List<Column> columns) {
    return new TextTable<>(columns)
        .column("column", column -> column.name().replaceAll("\\p{Cntrl}", "?"))
        .column("mean", Column::estimate)
        .column("tau_int", column -> ResultsText.tauInt(column.estimate()))
        .column("window", column -> Objects.toString(window(column), ""))
        .toString();
  }

  private static @Nullable Integer window(Column column) {
    return column.estimate().window().stream().boxed().findAny().orElse(null);
  }

  private static String json(List<Column> columns, List<Warning> warnings, Context context) {
    ObjectNode root = Json.object();
    ArrayNode entries = root.putArray("columns");
    for (Column column : columns) {
      entries
          .addObject()
          .put("name", column.name())
          .setAll(ResultsJson.withTauInt(column.estimate()))
          .put("window", window(column));
    }
    ResultsJson.put(root, warnings, context.wording());
    return Json.pretty(root);
  }
}
