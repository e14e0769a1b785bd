package org.latdiff.cli.internal;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.internal.util.Require;
import org.latdiff.io.internal.export.Table;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.stats.Estimate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** {@code latdiff scan}. */
@Command(name = "scan", description = "Do a whole run at each of several couplings or lattices.")
final class ScanCommand implements Runnable {
  private static final int MOST_POINTS = 10_000;
  private static final String TABLE = "scan.csv";

  @ParentCommand private Latdiff latdiff;

  @Parameters(
      paramLabel = "PRESET|FILE.toml",
      description = "The settings that every point shares, as for run.")
  private String source;

  @Option(
      names = "--vary",
      required = true,
      paramLabel = "KEY=A,B",
      description = "A coupling or 'lattice', and its values; repeat it for a grid.")
  private List<String> axes = List.of();

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "Directory for the runs; with --spark, any Hadoop URI.")
  private String output = "";

  @Mixin private RunOverrides overrides;
  @Mixin private SparkOptions spark;
  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    List<Map<String, String>> grid = grid();
    List<ScanPoint> points = grid.stream().map(this::point).toList();
    Console console = latdiff.console();
    if (!output.contains("://")) {
      checkFree(points);
    }
    Table table;
    if (spark.isChosen()) {
      try (Cluster cluster = spark.connect(console)) {
        table = table(grid, cluster.scan(points, output));
        cluster.write(output + "/" + TABLE, table.csv(Map.of()));
      }
    } else {
      Require.absentUnless(!output.contains("://"), output, "a URI", "--spark");
      table =
          table(
              grid,
              points.stream()
                  .map(point -> point.run(Path.of(output, point.name()), console, threads.count()))
                  .toList());
      Disk.writeAtomically(Path.of(output, TABLE), table.csv(Map.of()));
    }
    console.out().print(table.markdown());
  }

  private List<Map<String, String>> grid() {
    List<Map<String, String>> grid = List.of(Map.of());
    for (String axis : axes) {
      String[] sides = axis.split("=", 2);
      if (!axis.matches("[\\w-]+=[\\w.+-]+(,[\\w.+-]+)*+") || grid.get(0).containsKey(sides[0])) {
        throw new BadInputException(
            "cannot read --vary "
                + axis
                + "; give each key once with its values, as in beta=1,2,3");
      }
      List<String> values = Arrays.stream(sides[1].split(",", -1)).distinct().toList();
      Require.inRange("the number of points", grid.size() * values.size(), 1, MOST_POINTS);
      grid =
          grid.stream()
              .flatMap(point -> values.stream().map(value -> extended(point, sides[0], value)))
              .toList();
    }
    return grid;
  }

  private static Map<String, String> extended(Map<String, String> point, String key, String value) {
    Map<String, String> longer = new LinkedHashMap<>(point);
    longer.put(key, value);
    return longer;
  }

  private static String nameOf(Map<String, String> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + "-" + entry.getValue())
        .collect(Collectors.joining("_"));
  }

  private ScanPoint point(Map<String, String> values) {
    RunSettings settings = RunSettings.load(source);
    values.forEach(settings::vary);
    overrides.applyTo(settings);
    settings.check(threads.count());
    return new ScanPoint(nameOf(values), settings.toToml());
  }

  /** Other points of a scan may be there, so that a scan can be extended. */
  private void checkFree(List<ScanPoint> points) {
    Disk.requireOwn(
        output,
        Disk.names(Path.of(output)),
        name -> name.startsWith(TABLE) || name.matches("[._].*|[\\w-]+-[\\w.+-]+"));
    points.forEach(
        point ->
            new Pipeline(
                    RunSettings.parse(point.name(), point.settings()),
                    Path.of(output, point.name()),
                    latdiff.console(),
                    1)
                .checkFree());
  }

  private Table table(List<Map<String, String>> grid, List<String> texts) {
    List<JsonNode> results = texts.stream().map(new JsonMapper()::readTree).toList();
    List<String> names =
        results.stream()
            .flatMap(result -> result.path("observables").propertyNames().stream())
            .distinct()
            .toList();
    Table table =
        new Table(
            "scan",
            "",
            Stream.of(grid.get(0).keySet(), List.of("ess", "log_z"), names, List.of("warnings"))
                .flatMap(Collection::stream)
                .toArray(String[]::new));
    for (int i = 0; i < grid.size(); i++) {
      JsonNode result = results.get(i);
      List<Object> row = new ArrayList<>();
      grid.get(i)
          .forEach((key, value) -> row.add(key.equals("lattice") ? value : new BigDecimal(value)));
      row.add(number(result.path("ess")));
      row.add(estimate(result.path("log_z")));
      names.forEach(name -> row.add(estimate(result.path("observables").path(name))));
      row.add(result.path("warnings").size());
      table.add(row.toArray());
      String name = nameOf(grid.get(i));
      result
          .path("warnings")
          .forEach(
              warning ->
                  latdiff
                      .console()
                      .warn(Warning.doubt("recorded", warning.asString()).about(name)));
    }
    return table;
  }

  private static double number(JsonNode node) {
    return node.isNumber() ? node.asDouble() : Double.NaN;
  }

  private static Object estimate(JsonNode node) {
    return node.isObject()
        ? Estimate.of(number(node.path("value")), number(node.path("error")))
        : "";
  }
}
