package org.latdiff.workflow.internal;

import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.TextFiles;
import org.latdiff.io.internal.store.Shards;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Require;
import org.latdiff.workflow.Cluster;
import org.latdiff.workflow.Listener;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.StepResults;
import tools.jackson.databind.node.ObjectNode;

/** A whole run at each point of a grid of couplings and lattices. */
public final class Scan {
  private static final int MOST_POINTS = 10_000;
  private static final String TABLE = "scan.csv";
  private static final String SCALING = "scaling";

  /** The service by which the report, which lies outside the core, draws a scan. */
  public interface Plotter {
    /** The text of each file by its name, which begins with "scaling". */
    Map<String, String> draw(List<Scaling> scalings, List<Warning> warnings);
  }

  /** The name of a run's directory, the value on each axis, and all its settings as TOML. */
  private record Point(String name, List<String> values, String toml) implements Serializable {
    Settings settings() {
      return SettingsFile.parse(name, toml);
    }

    Run in(Path scan) {
      return new Run(toml, scan.resolve(name));
    }
  }

  private final List<String> keys;
  private final List<Point> points;
  private final Context context;
  private final long seed;
  private final List<String> sharingSeed = new ArrayList<>();

  /** Checks every point, and does nothing yet. */
  public Scan(Settings shared, Map<String, List<String>> axes, Context context) {
    this.keys = List.copyOf(axes.keySet());
    this.context = context;
    this.seed = shared.get(JobSettings.SEED);
    Require.positive("the number of axes", axes.size());
    List<List<String>> grid = List.of(List.of());
    for (Map.Entry<String, List<String>> axis : axes.entrySet()) {
      List<String> values = axis.getValue();
      if (!axis.getKey().matches("[\\w-]+")
          || !values.stream().allMatch(value -> value.matches("[\\w.+-]+"))) {
        throw new BadInputException(
            "cannot vary " + axis + "; give a name and its values, as in beta=1,2,3");
      }
      Require.once(values.stream().map(value -> meaning(axis.getKey(), value)).toList());
      Require.inRange("the number of points", grid.size() * values.size(), 1, MOST_POINTS);
      grid =
          grid.stream()
              .flatMap(
                  start ->
                      values.stream()
                          .map(value -> Stream.concat(start.stream(), Stream.of(value)).toList()))
              .toList();
    }
    this.points = new ArrayList<>(grid.stream().map(values -> point(shared, values)).toList());
  }

  /** The same for two spellings of one value, which would share a seed. */
  private static String meaning(String key, String value) {
    return key
        + "="
        + (key.equals("lattice")
            ? Lattice.parse(value)
            : TheorySettings.withCoupling(Settings.NONE, key, value)
                .get(TheorySettings.COUPLINGS)
                .get(key));
  }

  private Point point(Settings shared, List<String> values) {
    Settings settings = shared;
    StringJoiner name = new StringJoiner("_");
    for (int axis = 0; axis < keys.size(); axis++) {
      String key = keys.get(axis);
      name.add(key + "-" + values.get(axis));
      settings =
          key.equals("lattice")
              ? settings.withText(TheorySettings.LATTICE, values.get(axis))
              : TheorySettings.withCoupling(settings, key, values.get(axis));
    }
    settings = settings.with(JobSettings.SEED, seedOf(SettingsFile.theory(settings)));
    return new Point(name.toString(), values, Run.checked(settings, context.threads()));
  }

  /** From the theory and not its place in the grid, so that a scan can be extended or split. */
  private long seedOf(Theory theory) {
    StringBuilder text = new StringBuilder(seed + " " + theory.lattice());
    new TreeMap<>(theory.couplings())
        .values()
        .forEach(value -> text.append(' ').append(Double.toHexString(value)));
    // 48 bits survive a reader that takes every JSON number as a double.
    return Long.parseLong(
        Disk.digest(text.toString().getBytes(StandardCharsets.UTF_8)).substring(0, 12), 16);
  }

  /** A point that was begun with the scan's own seed, as all once were, goes on with that. */
  private void keepSeed(int index, String storedToml, Object file) {
    if (SettingsFile.parse(file.toString(), storedToml).get(JobSettings.SEED) == seed) {
      Point point = points.get(index);
      String toml = SettingsFile.text(point.settings().with(JobSettings.SEED, seed));
      points.set(index, new Point(point.name(), point.values(), toml));
      sharingSeed.add(point.name());
    }
  }

  /** Other points of a scan may be there, so that a scan can be extended. */
  private void checkFree(Path output) {
    Disk.requireOwn(
        output,
        Disk.names(output),
        name ->
            name.startsWith(TABLE)
                || name.startsWith(SCALING)
                || name.matches("[._].*|[\\w-]+-[\\w.+-]+"));
    for (Point point : points) {
      if (Files.exists(output.resolve(point.name()))) {
        Disk.prepareDirectory(output.resolve(point.name()));
      }
      point.in(output).checkFree();
    }
    Disk.requireSpace(
        output, points.stream().mapToDouble(point -> point.in(output).bytesLeft()).sum());
  }

  /** One point after another, here. */
  public Results into(Path output) {
    for (int i = 0; i < points.size(); i++) {
      Path file = output.resolve(points.get(i).name()).resolve(Run.SETTINGS);
      if (Files.exists(file)) {
        keepSeed(i, TextFiles.read(file), file);
      }
    }
    checkFree(output);
    List<String> texts =
        points.stream().map(point -> point.in(output).run(context).json()).toList();
    return collect(texts, (name, text) -> Disk.writeAtomically(output.resolve(name), text));
  }

  /** Each point on one thread of a cluster. */
  public Results on(Cluster cluster, String output) {
    Cluster.Location directory = cluster.locate(output);
    UnaryOperator<String> wording = context.wording();
    try {
      for (int i = 0; i < points.size(); i++) {
        Cluster.Location run = directory.resolve(points.get(i).name());
        if (run.names().contains(Run.SETTINGS)) {
          keepSeed(i, SharedFiles.text(run.resolve(Run.SETTINGS)), run.resolve(Run.SETTINGS));
        }
      }
      directory.local().ifPresent(this::checkFree);
      List<Point> all = List.copyOf(points);
      SharedFiles.share(
          cluster,
          "scanning",
          all.size(),
          index -> run(all.get(index), directory, wording),
          false,
          context.listener());
      directory.resolve(Shards.ATTEMPTS).delete();
      List<String> texts = new ArrayList<>();
      for (Point point : all) {
        texts.add(SharedFiles.text(directory.resolve(point.name()).resolve(Run.RESULTS)));
      }
      Map<String, String> files = new LinkedHashMap<>();
      Results results = collect(texts, files::put);
      for (Map.Entry<String, String> file : files.entrySet()) {
        SharedFiles.replace(directory, file.getKey(), file.getValue());
      }
      return results;
    } catch (IOException e) {
      throw SharedFiles.failure(output, e);
    }
  }

  /** A run needs plain files, so for any other file system it works in a scratch directory. */
  private static String run(Point point, Cluster.Location scan, UnaryOperator<String> wording)
      throws IOException {
    Cluster.Location output = scan.resolve(point.name());
    Consumer<Path> maker =
        directory -> new Run(point.toml(), directory).run(new Context(1, Listener.DEAF, wording));
    if (output.local().isPresent()) {
      maker.accept(output.local().get());
      return "";
    }
    if (output.names().contains(Run.SETTINGS)) {
      Run.checkSame(point.toml(), SharedFiles.text(output.resolve(Run.SETTINGS)), output);
    }
    SharedFiles.make(maker, output, Run.RESULTS, scan.resolve(Shards.ATTEMPTS));
    return "";
  }

  private Results collect(List<String> texts, BiConsumer<String, String> files) {
    List<Results> runs = texts.stream().map(ResultsJson::read).toList();
    List<String> names =
        runs.stream().flatMap(run -> run.estimates().keySet().stream()).distinct().toList();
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
    for (int i = 0; i < runs.size(); i++) {
      Results run = runs.get(i);
      Point point = points.get(i);
      List<Object> row = new ArrayList<>();
      for (String key : keys) {
        String value = point.values().get(row.size());
        row.add(key.equals("lattice") ? value : new BigDecimal(value));
      }
      row.add(run.ess().orElse(Double.NaN));
      row.add(run.logZ().isPresent() ? run.logZ().get() : "");
      names.forEach(name -> row.add(Objects.requireNonNullElse(run.estimates().get(name), "")));
      row.add(run.checks().size());
      table.add(row.toArray());
      run.logZ().ifPresent(logZ -> estimates.put(point.name() + "/log_z", logZ));
      run.estimates()
          .forEach((name, estimate) -> estimates.put(point.name() + "/" + name, estimate));
      run.checks().forEach(warning -> warnings.add(warning.about(point.name())));
      json.set(point.name(), Json.parse(run.json(), Path.of(point.name())));
    }
    if (sharingSeed.size() > 1) {
      warnings.add(
          Warning.note(
              "shared-seed",
              "the points "
                  + String.join(", ", sharingSeed)
                  + " share one seed, so their errors are correlated; scan into a new `output` for"
                  + " independent ones"));
    }
    files.accept(TABLE, table.csv(Map.of()));
    String scaling = addScaling(runs, estimates, warnings, files);
    return StepResults.of(estimates, warnings, table.markdown() + scaling, Json.pretty(json));
  }

  /** Adds what several lattices say of a critical point, and returns its text. */
  private String addScaling(
      List<Results> runs,
      Map<String, Estimate> estimates,
      List<Warning> warnings,
      BiConsumer<String, String> files) {
    List<Scaling.Point> found = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      Theory theory = SettingsFile.theory(points.get(i).settings());
      found.add(new Scaling.Point(theory, runs.get(i).estimates()));
    }
    List<Scaling> scalings = Scaling.among(found);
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
    ServiceLoader.load(Plotter.class, Scan.class.getClassLoader())
        .forEach(plotter -> plotter.draw(scalings, warnings).forEach(files));
    return "\n" + table.markdown() + table.caption() + "\n";
  }
}
