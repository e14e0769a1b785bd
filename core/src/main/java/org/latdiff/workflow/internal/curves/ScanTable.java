package org.latdiff.workflow.internal.curves;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.files.Json;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Theory;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.Run;
import org.latdiff.workflow.internal.SettingsFile;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.StepResults;
import tools.jackson.databind.node.ObjectNode;

/** The estimates at every finished point in a scan's directory, whichever scan made it. */
public final class ScanTable {
  private static final String TABLE = "scan.csv";
  private static final String SCALING = "scaling";
  private static final String LATTICE = "lattice";

  /** The service by which the report, which lies outside the core, draws a scan. */
  public interface Plotter {
    /** The text of each file by its name, which begins with "scaling". */
    Map<String, String> draw(List<Scaling> scalings, List<Warning> warnings);
  }

  /** One finished run, under the name of its directory. */
  record Row(String name, Settings settings, Theory theory, Results results) {
    static Row of(String name, Settings settings, String json, Object scan) {
      Json.parse(json, Path.of(scan.toString(), name, Run.RESULTS));
      return new Row(name, settings, SettingsFile.theory(settings), ResultsJson.read(json));
    }

    /** For sorting, in which a lattice counts by its volume. */
    double number(String key) {
      return key.equals(LATTICE)
          ? theory.lattice().volume()
          : theory.couplings().getOrDefault(key, Double.NaN);
    }

    /** A coupling keeps the digits with which the name has it. */
    Object cell(String key) {
      if (key.equals(LATTICE)) {
        return theory.lattice().toString();
      }
      if (!theory.couplings().containsKey(key)) {
        return "";
      }
      Matcher typed =
          Pattern.compile("(?:^|_)" + Pattern.quote(key) + "-([+-]?\\d*\\.?\\d+)(?:_|$)")
              .matcher(name);
      return typed.find() && Double.parseDouble(typed.group(1)) == number(key)
          ? new BigDecimal(typed.group(1))
          : new BigDecimal(BigDecimal.valueOf(number(key)).stripTrailingZeros().toPlainString());
    }
  }

  private final List<String> keys;
  private final List<Row> rows;
  private final String theory;
  private final List<String> unfinished;

  /**
   * Its first columns are the axes, and whatever else tells the rows apart.
   *
   * @param rows of which the first is of the latest scan
   * @param mixed whether several scans made them, so that they have no order of their own
   */
  ScanTable(List<String> axes, List<Row> rows, boolean mixed, List<String> unfinished) {
    Stream<String> differing =
        Stream.concat(
                Stream.of(LATTICE),
                rows.stream().flatMap(row -> row.theory().couplings().keySet().stream()))
            .distinct()
            .filter(key -> rows.stream().map(row -> row.cell(key)).distinct().count() > 1);
    this.keys = Stream.concat(axes.stream(), differing).distinct().toList();
    Comparator<Row> order =
        keys.stream()
            .map(key -> Comparator.comparingDouble((Row row) -> row.number(key)))
            .reduce(Comparator::thenComparing)
            .orElseThrow();
    this.rows = mixed ? rows.stream().sorted(order).toList() : rows;
    this.theory = rows.isEmpty() ? "" : rows.get(0).theory().name();
    this.unfinished = unfinished;
  }

  /** Whether a file of this name may be one of ours. */
  static boolean writes(String name) {
    return name.startsWith(TABLE) || name.startsWith(SCALING);
  }

  /** Hands over the name and the text of each file. */
  Results write(BiConsumer<String, String> files) {
    List<String> names =
        rows.stream()
            .flatMap(row -> row.results().estimates().keySet().stream())
            .distinct()
            .toList();
    Table table =
        new Table(
            "scan",
            "",
            Stream.of(keys, List.of("ess", "log_z"), names, List.of("warnings"))
                .flatMap(List::stream)
                .toArray(String[]::new));
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    List<Warning> warnings = new ArrayList<>();
    ObjectNode json = Json.object();
    for (Row row : rows) {
      Results run = row.results();
      List<Object> cells = new ArrayList<>(keys.stream().map(row::cell).toList());
      cells.add(run.ess().orElse(Double.NaN));
      cells.add(run.logZ().isPresent() ? run.logZ().get() : "");
      names.forEach(name -> cells.add(Objects.requireNonNullElse(run.estimates().get(name), "")));
      cells.add(run.checks().size());
      table.add(cells.toArray());
      run.logZ().ifPresent(logZ -> estimates.put(row.name() + "/log_z", logZ));
      run.estimates().forEach((name, estimate) -> estimates.put(row.name() + "/" + name, estimate));
      run.checks().forEach(warning -> warnings.add(warning.about(row.name())));
      json.set(row.name(), Json.parse(run.json(), Path.of(row.name())));
    }
    addNotes(warnings);
    files.accept(TABLE, table.csv(Map.of()));
    String scaling = addScaling(estimates, warnings, files);
    return StepResults.of(estimates, warnings, table.markdown() + scaling, Json.pretty(json));
  }

  private void addNotes(List<Warning> warnings) {
    Map<Long, List<String>> bySeed =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.settings().get(JobSettings.SEED),
                    LinkedHashMap::new,
                    Collectors.mapping(Row::name, Collectors.toList())));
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

  /** Adds what several lattices say of a critical point, and returns its text. */
  private String addScaling(
      Map<String, Estimate> estimates, List<Warning> warnings, BiConsumer<String, String> files) {
    List<Scaling> scalings =
        Scaling.among(
            rows.stream()
                .filter(row -> row.theory().name().equals(theory))
                .map(row -> new Scaling.Point(Run.drawn(row.settings()), row.results().estimates()))
                .toList());
    if (scalings.isEmpty()) {
      return "";
    }
    for (Scaling scaling : scalings) {
      scaling
          .findings(warnings::add)
          .forEach(finding -> estimates.put(scaling.nameOf(finding), finding.estimate()));
    }
    Table table = Scaling.table(scalings);
    files.accept(SCALING + ".csv", table.csv(Map.of()));
    ServiceLoader.load(Plotter.class, ScanTable.class.getClassLoader())
        .forEach(plotter -> plotter.draw(scalings, warnings).forEach(files));
    return "\n" + table.markdown() + table.caption() + "\n";
  }
}
