package org.latdiff.workflow.internal.history;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.series.Histories;
import org.latdiff.exchange.internal.series.History;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Workers;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.Derivation;
import org.latdiff.workflow.internal.history.ColumnAnalysis.Finding;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.ResultsText;
import org.latdiff.workflow.internal.results.StepResults;
import org.latdiff.workflow.internal.results.TextTable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The Γ method on each column of a Monte Carlo history. */
public final class HistoryAnalysis {

  private HistoryAnalysis() {}

  /** Reads and analyses files that are replicas of one another. */
  public static Results of(List<Path> files, Settings settings, Context context) {
    Optional<Path> saved = settings.find(AnalysisSettings.FLUCTUATIONS);
    saved.ifPresent(Disk::requireNew);
    Histories histories = Histories.read(files, settings);
    List<Supplier<History>> observables = histories.observables();
    Finding[] findings = new Finding[observables.size()];
    try (Workers team = new Workers(context.threads())) {
      team.forEach(
          findings.length,
          (member, i) ->
              findings[i] =
                  ColumnAnalysis.of(observables.get(i).get(), settings.get(AnalysisSettings.SKIP)));
    }
    List<Finding> found = new ArrayList<>(List.of(findings));
    List<Warning> warnings = new ArrayList<>(histories.warnings());
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    for (Finding finding : found) {
      String name = finding.name();
      for (int tries = 1; estimates.containsKey(name); tries++) {
        name = "column " + finding.column() + (tries > 1 ? " (" + tries + ")" : "");
      }
      estimates.put(name, finding.estimate());
      finding.warnings().forEach(warning -> warnings.add(warning.about(finding.name())));
    }
    List<String> names = List.copyOf(estimates.keySet());
    Derivation derivation = new Derivation(settings, words(names, found), Map.of(), Map.of());
    histories.notes().forEach(context.listener()::note);
    spacingNotes(found).forEach(context.listener()::note);

    Map<String, History> combined = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .filter(i -> saved.isPresent() || derivation.reads(names.get(i)))
        .forEach(i -> combined.put(names.get(i), observables.get(i).get()));
    Derivation.Found derived = derivation.of(estimates, CommonRows.of(combined));
    estimates.putAll(derived.estimates());
    warnings.addAll(derived.warnings());
    derived
        .estimates()
        .forEach(
            (name, estimate) ->
                found.add(new Finding(name, 0, estimate, Double.NaN, List.of(), List.of())));
    ObjectNode json = json(found, warnings, context);
    saved.ifPresent(file -> derived.fluctuations().save(file, estimates, json));
    return StepResults.of(estimates, warnings, table(found), Json.pretty(json));
  }

  /** A formula calls a column by its name, or by its number if no other has the same. */
  private static Map<String, String> words(List<String> names, List<Finding> columns) {
    Map<String, String> words = new LinkedHashMap<>();
    names.forEach(name -> words.put(name, name));
    if (columns.stream().map(Finding::column).distinct().count() == columns.size()) {
      IntStream.range(0, names.size())
          .forEach(i -> words.putIfAbsent("column " + columns.get(i).column(), names.get(i)));
    }
    return words;
  }

  /** Each note once, with the columns that it concerns unless those are all. */
  private static List<String> spacingNotes(List<Finding> found) {
    Map<String, List<String>> columns = new LinkedHashMap<>();
    for (Finding finding : found) {
      finding
          .notes()
          .forEach(
              note ->
                  columns.computeIfAbsent(note, unused -> new ArrayList<>()).add(finding.name()));
    }
    return columns.entrySet().stream()
        .map(
            note ->
                (note.getValue().size() == found.size()
                        ? ""
                        : String.join(", ", note.getValue()) + ": ")
                    + note.getKey())
        .toList();
  }

  private static String table(List<Finding> columns) {
    return new TextTable<>(columns)
        .column("column", column -> column.name().replaceAll("\\p{Cntrl}", "?"))
        .column("mean", Finding::estimate)
        .column("tau_int", column -> ResultsText.tauInt(column.estimate()))
        .column("window", column -> Objects.toString(window(column), ""))
        .toString();
  }

  private static @Nullable Integer window(Finding column) {
    return column.estimate().window().stream().boxed().findAny().orElse(null);
  }

  private static ObjectNode json(List<Finding> columns, List<Warning> warnings, Context context) {
    ObjectNode root = Json.object();
    ArrayNode entries = root.putArray("columns");
    for (Finding column : columns) {
      ObjectNode entry =
          entries
              .addObject()
              .put("name", column.name())
              .setAll(ResultsJson.withTauInt(column.estimate()))
              .put("window", window(column));
      ResultsJson.put(entry, "stride", column.stride());
    }
    ResultsJson.put(root, warnings, context.wording());
    return root;
  }
}
