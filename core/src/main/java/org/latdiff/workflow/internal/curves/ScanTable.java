package org.latdiff.workflow.internal.curves;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.StepResults;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A scan as a result: the estimates at its finished points, their curves, and what those show. */
public final class ScanTable {
  /** The service by which the report, which lies outside the core, draws a scan. */
  public interface Plotter {
    /** The text of each file by its name, which begins with "scan." or "scaling.". */
    Map<String, String> draw(ScanTable scan);
  }

  private final List<String> keys;
  private final List<ScanRow> rows;
  private final List<ScanLine> lines;
  private final List<Scaling> scalings;
  private final List<Warning> warnings = new ArrayList<>();
  private final UnaryOperator<String> wording;

  /**
   * Reweights between the points. Its first columns are the axes, and whatever else tells the rows
   * apart.
   *
   * @param contents whose first row is of the latest scan
   * @param mixed whether several scans may have made them, so that they have no order of their own
   */
  ScanTable(List<String> axes, ScanDirectory.Contents contents, boolean mixed, Context context) {
    List<ScanRow> given = contents.rows();
    Stream<String> differing =
        Stream.concat(
                Stream.of(ScanRow.LATTICE),
                given.stream().flatMap(row -> row.theory().couplings().keySet().stream()))
            .distinct()
            .filter(key -> given.stream().map(row -> row.cell(key)).distinct().count() > 1);
    this.keys = Stream.concat(axes.stream(), differing).distinct().toList();
    Comparator<ScanRow> order =
        Stream.concat(keys.stream(), Stream.of(ScanRow.LATTICE))
            .map(key -> Comparator.comparingDouble((ScanRow row) -> row.number(key)))
            .reduce(Comparator::thenComparing)
            .orElseThrow();
    this.rows = mixed ? given.stream().sorted(order).toList() : given;
    this.wording = context.wording();
    this.lines =
        ScanLine.among(
            rows.stream()
                .filter(row -> Theories.differOnlyInPoint(given.get(0).theory(), row.theory()))
                .toList(),
            context);
    this.scalings = Scaling.among(lines);
    rows.forEach(row -> row.results().checks().forEach(own -> warnings.add(own.about(row.name()))));
    addNotes(contents.unfinished());
    lines.forEach(line -> warnings.addAll(line.warnings()));
    scalings.forEach(scaling -> warnings.addAll(scaling.missing()));
  }

  /** The scan in a directory, which must be the only one given. It changes nothing there. */
  public static ScanTable open(List<Path> directories, Settings settings, Context context) {
    Path path = directories.stream().filter(ScanDirectory::isAt).findFirst().orElseThrow();
    if (directories.size() > 1) {
      throw new BadInputException(path + " is a scan; give it alone, or give some of its points");
    }
    Defaults.refuse(
        settings, "one ensemble, not of a scan", settings.keys().toArray(Setting<?>[]::new));
    ScanDirectory.Contents contents =
        ScanDirectory.at(path).read(Disk.names(path).stream(), (point, own) -> {});
    if (contents.rows().isEmpty()) {
      throw new BadInputException(
          path + " has no finished point; give the scan that began it again, and it will go on");
    }
    return new ScanTable(contents.rows().get(0).keys(), contents, true, context);
  }

  /** Whether a file of this name may be one of ours. */
  static boolean writes(String name) {
    return Stream.of("scan.", "scaling", "curves.csv").anyMatch(name::startsWith);
  }

  private void addNotes(List<String> unfinished) {
    Map<Long, List<String>> bySeed =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    ScanRow::seed,
                    LinkedHashMap::new,
                    Collectors.mapping(ScanRow::name, Collectors.toList())));
    for (List<String> sharing : bySeed.values()) {
      if (sharing.size() > 1) {
        warnings.add(
            Warning.note(
                "shared-seed",
                "the points "
                    + String.join(", ", sharing)
                    + " share one seed, so their errors are correlated; scan into a new `output`"
                    + " for independent ones"));
      }
    }
    if (!unfinished.isEmpty()) {
      warnings.add(
          Warning.note(
              "unfinished-points",
              "the table leaves out what is unfinished: "
                  + String.join(", ", unfinished)
                  + "; give the scan that began it again"));
    }
  }

  /** Those of the theory of the latest scan. */
  public List<ScanLine> lines() {
    return lines;
  }

  /** What several lattices say of a critical point, if anything. */
  public List<Scaling> scalings() {
    return scalings;
  }

  /** Those of each point, and then those of the whole. */
  public List<Warning> warnings() {
    return warnings;
  }

  /** A row for each point. */
  public Table points() {
    List<String> names =
        rows.stream()
            .flatMap(row -> row.results().estimates().keySet().stream())
            .distinct()
            .toList();
    Table table =
        new Table(
            "scan",
            "Each point from its own fields alone.",
            Stream.of(keys, List.of("ess", "log_z"), names, List.of("warnings"))
                .flatMap(List::stream)
                .toArray(String[]::new));
    for (ScanRow row : rows) {
      Results run = row.results();
      List<Object> cells = new ArrayList<>(keys.stream().map(row::cell).toList());
      cells.add(run.ess().orElse(Double.NaN));
      cells.add(run.logZ().isPresent() ? run.logZ().get() : "");
      names.forEach(name -> cells.add(Objects.requireNonNullElse(run.estimates().get(name), "")));
      cells.add(run.checks().size());
      table.add(cells.toArray());
    }
    return table;
  }

  /** A row for each step of each curve. */
  private Table curves() {
    List<String> names = lines.stream().flatMap(line -> line.names().stream()).distinct().toList();
    Table table =
        new Table(
            "curves", "", Stream.concat(keys.stream(), names.stream()).toArray(String[]::new));
    for (ScanLine line : lines) {
      double[] steps = line.steps();
      for (int i = 0; i < steps.length; i++) {
        List<Object> cells = new ArrayList<>();
        for (String key : keys) {
          cells.add(key.equals(line.key()) ? (Object) steps[i] : line.rows().get(0).cell(key));
        }
        for (String name : names) {
          cells.add(line.curve(name).get(i));
        }
        table.add(cells.toArray());
      }
    }
    return table;
  }

  /**
   * Hands over the name and the text of each file. The JSON of the results is that of each point.
   */
  Results write(BiConsumer<String, String> files) {
    files.accept("scan.csv", points().csv(Map.of()));
    files.accept("scan.json", json());
    if (!curves().rows().isEmpty()) {
      files.accept("curves.csv", curves().csv(Map.of()));
    }
    if (!scalings.isEmpty()) {
      files.accept("scaling.csv", Scaling.table(scalings).csv(Map.of()));
    }
    ServiceLoader.load(Plotter.class, ScanTable.class.getClassLoader())
        .forEach(plotter -> plotter.draw(this).forEach(files));
    ObjectNode byPoint = Json.object();
    rows.forEach(row -> byPoint.set(row.name(), jsonOf(row)));
    return results(Json.pretty(byPoint));
  }

  /** With the JSON of the whole. */
  public Results results() {
    return results(json());
  }

  private Results results(String json) {
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    for (ScanRow row : rows) {
      row.results().logZ().ifPresent(logZ -> estimates.put(row.name() + "/log_z", logZ));
      row.results().estimates().forEach((name, own) -> estimates.put(row.name() + "/" + name, own));
    }
    estimates.putAll(Scaling.estimates(scalings));
    Table found = Scaling.table(scalings);
    String findings = scalings.isEmpty() ? "" : "\n" + found.markdown() + found.caption() + "\n";
    return StepResults.of(estimates, warnings, starts() + points().markdown() + findings, json);
  }

  /** A line for each model that some points started from, or nothing. */
  public String starts() {
    Map<Path, Long> counts =
        rows.stream()
            .flatMap(row -> row.start().stream())
            .collect(Collectors.groupingBy(start -> start, TreeMap::new, Collectors.counting()));
    return counts.entrySet().stream()
        .map(
            own ->
                Text.format(
                    "%d of %d points started from the model %s.\n\n",
                    own.getValue(), rows.size(), own.getKey()))
        .collect(Collectors.joining());
  }

  private static JsonNode jsonOf(ScanRow row) {
    return Json.parse(row.results().json(), Path.of(row.name()));
  }

  private String json() {
    ObjectNode root = Json.object().put("theory", lines.get(0).theory().name());
    ArrayNode points = root.put("key", lines.get(0).key()).putArray("points");
    for (ScanRow row : rows) {
      ObjectNode point = points.addObject().put("name", row.name());
      point.set("lattice", Json.tree(row.theory().lattice().extents()));
      point.set("couplings", Json.tree(row.theory().couplings()));
      point.put("from", row.start().map(Path::toString).orElse(null));
      point.set("results", jsonOf(row));
    }
    ArrayNode curves = root.putArray("curves");
    for (ScanLine line : lines) {
      ObjectNode curve = curves.addObject().put("label", line.label());
      curve.set("points", Json.tree(line.rows().stream().map(ScanRow::name).toList()));
      curve.set("values", Json.tree(line.steps()));
      ObjectNode observables = curve.putObject("observables");
      for (String name : line.names()) {
        ObjectNode entry = observables.putObject(name);
        List<Estimate> own = line.curve(name);
        ResultsJson.addAll(entry.putArray("value"), own.stream().mapToDouble(Estimate::value));
        ResultsJson.addAll(entry.putArray("error"), own.stream().mapToDouble(Estimate::error));
      }
    }
    ObjectNode findings = root.putObject("findings");
    Scaling.estimates(scalings)
        .forEach((name, estimate) -> findings.set(name, ResultsJson.valueAndError(estimate)));
    ResultsJson.put(root, warnings, wording);
    return Json.pretty(root);
  }
}
