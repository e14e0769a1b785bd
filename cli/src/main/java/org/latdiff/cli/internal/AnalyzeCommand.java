package org.latdiff.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latdiff.Warning;
import org.latdiff.cli.internal.report.Commands;
import org.latdiff.internal.util.Text;
import org.latdiff.internal.util.Workers;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.series.Histories;
import org.latdiff.settings.AnalysisSettings.DecimalMark;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.ResultsText;
import org.latdiff.workflow.internal.results.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code latdiff analyze}. */
@Command(
    name = "analyze",
    aliases = "analyse",
    description = "Give each column of a Monte Carlo history its mean, error and tau_int.")
final class AnalyzeCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Parameters(paramLabel = "FILE", description = "A text file with a column for each observable.")
  private Path file;

  @Option(names = "--json", description = "Print JSON instead of a table.")
  private boolean json;

  @Option(
      names = "--index",
      paramLabel = "COLUMN",
      description = "Name or number of the column that counts configurations, or none.")
  private @Nullable String index;

  @Option(
      names = "--replica",
      paramLabel = "COLUMN",
      description = "Name or number of the column that names the chain, or none.")
  private @Nullable String replica;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma, where the file leaves it open.")
  private @Nullable String decimal;

  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    Histories histories =
        Histories.read(
            file, index, replica, Text.choiceOrNull("decimal mark", decimal, DecimalMark.class));
    List<Integer> columns = histories.columns();
    List<String> names = columns.stream().map(histories::name).toList();
    GammaMethod.Result[] results = new GammaMethod.Result[columns.size()];
    try (Workers team = new Workers(threads.count())) {
      team.forEach(
          results.length,
          (member, i) ->
              results[i] = GammaMethod.analyseWithGaps(histories.replicasOf(columns.get(i))));
    }
    List<Warning> warnings = new ArrayList<>();
    for (int i = 0; i < results.length; i++) {
      String name = names.get(i);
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
    List<Estimate> estimates = Arrays.stream(results).map(GammaMethod.Result::estimate).toList();
    Console console = latdiff.console();
    histories.notes().forEach(console::note);
    console.out().print(json ? json(names, estimates, warnings) : table(names, estimates));
    console.flush();
    warnings.forEach(console::warn);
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

  private static String table(List<String> names, List<Estimate> estimates) {
    return new TextTable()
        .column("column", names.stream().map(name -> name.replaceAll("\\p{Cntrl}", "?")).toList())
        .column("mean", estimates.stream().map(Estimate::toString).toList())
        .column("tau_int", estimates.stream().map(ResultsText::tauInt).toList())
        .column(
            "window",
            estimates.stream()
                .map(
                    estimate ->
                        estimate.window().isPresent()
                            ? String.valueOf(estimate.window().getAsInt())
                            : "")
                .toList())
        .toString();
  }

  private static String json(List<String> names, List<Estimate> estimates, List<Warning> warnings) {
    ObjectNode root = Json.object();
    ArrayNode columns = root.putArray("columns");
    for (int i = 0; i < names.size(); i++) {
      Estimate estimate = estimates.get(i);
      ObjectNode entry = columns.addObject().put("name", names.get(i));
      ResultsJson.put(entry, "value", estimate.value());
      ResultsJson.put(entry, "error", estimate.error());
      ResultsJson.put(entry, "tau_int", estimate.tauInt().orElse(Double.NaN));
      entry.put(
          "window",
          estimate.window().isPresent() ? Integer.valueOf(estimate.window().getAsInt()) : null);
    }
    ResultsJson.put(root, warnings, Commands::withFlags);
    return Json.pretty(root);
  }
}
