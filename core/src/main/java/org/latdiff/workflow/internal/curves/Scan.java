package org.latdiff.workflow.internal.curves;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.store.Shards;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.Step;
import org.latdiff.settings.TheorySettings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.formula.Definition;
import org.latdiff.util.internal.Require;
import org.latdiff.workflow.Cluster;
import org.latdiff.workflow.Listener;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.Run;
import org.latdiff.workflow.internal.SettingsFile;
import org.latdiff.workflow.internal.SharedFiles;

/** A whole run, or only its chains, at each point of a grid of couplings and lattices. */
public final class Scan {
  private static final int MOST_POINTS = 10_000;

  /** The name of a point's directory, and all its settings as TOML. */
  private record Point(String name, String toml, boolean hasModel) implements Serializable {
    Settings settings() {
      return SettingsFile.parse(name, toml);
    }

    void checkFree(Path directory) {
      if (hasModel) {
        new Run(toml, directory).checkFree();
      } else {
        new ChainRun(toml, directory).checkFree();
      }
    }

    double bytesLeft(Path directory) {
      return hasModel
          ? new Run(toml, directory).bytesLeft()
          : new ChainRun(toml, directory).bytesLeft();
    }

    void make(Path directory, Context context) {
      if (hasModel) {
        new Run(toml, directory).run(context);
      } else {
        new ChainRun(toml, directory).run(context);
      }
    }
  }

  private final List<String> keys;
  private final List<Point> points;
  private final Context context;
  private final long seed;

  /** Checks every point, and does nothing yet. */
  public Scan(Settings shared, Map<String, List<String>> axes, Context context) {
    this.keys = List.copyOf(axes.keySet());
    this.context = context;
    this.seed = shared.get(JobSettings.SEED);
    Require.positive("the number of axes", axes.size());
    if (shared.has(JobSettings.RANGE)) {
      throw new BadInputException(
          "a scan would train its `range` anew at every point; do that once with run, and give its"
              + " model as `from`");
    }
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
    Settings settings = shared.only(Step.RUN.settings());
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
    return shared.has(JobSettings.NO_MODEL)
        ? new Point(name.toString(), ChainRun.checked(settings, context.threads()), false)
        : new Point(name.toString(), Run.checked(settings, context.threads()), true);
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
  private void keepSeeds(ScanDirectory stored) {
    points.replaceAll(
        point ->
            stored
                    .settings(point.name(), Run.SETTINGS)
                    .filter(earlier -> point.hasModel() && earlier.get(JobSettings.SEED) == seed)
                    .isPresent()
                ? new Point(
                    point.name(),
                    SettingsFile.text(point.settings().with(JobSettings.SEED, seed)),
                    true)
                : point);
  }

  /** The points among some names: ours in their order, and then the rest. */
  private ScanDirectory.Contents read(ScanDirectory stored, List<String> names) {
    return stored.read(
        Stream.concat(points.stream().map(Point::name), names.stream()),
        (point, earlier) -> checkFormulas(point, earlier, stored.place()));
  }

  private ScanTable table(ScanDirectory stored, List<String> names) {
    ScanDirectory.Contents contents = read(stored, names);
    return new ScanTable(keys, contents, contents.rows().size() > points.size(), context);
  }

  /** A theory's file may have been edited since the scan began, and one table would hide that. */
  private void checkFormulas(String point, Settings earlier, Object output) {
    Optional<Definition> theirs = SettingsFile.definition(earlier);
    Optional<Definition> ours = SettingsFile.definition(points.get(0).settings());
    if (!theirs.map(Definition::withoutValues).equals(ours.map(Definition::withoutValues))) {
      throw Disk.otherWork(output, "a scan of other formulas: see the settings in " + point);
    }
  }

  /** Other points of a scan may be there, so that a scan can be extended. */
  private void checkFree(Path output) {
    Disk.requireOwn(
        output,
        Disk.names(output),
        name -> ScanTable.writes(name) || name.matches("[._].*|" + ScanDirectory.POINT));
    for (Point point : points) {
      if (Files.exists(output.resolve(point.name()))) {
        Disk.prepareDirectory(output.resolve(point.name()));
      }
      point.checkFree(output.resolve(point.name()));
    }
    Disk.requireSpace(
        output,
        points.stream().mapToDouble(point -> point.bytesLeft(output.resolve(point.name()))).sum());
  }

  /** One point after another, here. */
  public Results into(Path output) {
    ScanDirectory stored = ScanDirectory.at(output);
    keepSeeds(stored);
    checkFree(output);
    // An earlier point that cannot be read is refused now, and not after all the work.
    read(stored, Disk.names(output));
    points.forEach(point -> point.make(output.resolve(point.name()), context));
    return table(stored, Disk.names(output))
        .write((name, text) -> Disk.writeAtomically(output.resolve(name), text));
  }

  /** Each point on one thread of a cluster. */
  @SuppressWarnings("serial") // Its task calls a private method, and goes only to our own code.
  public Results on(Cluster cluster, String output) {
    Cluster.Location directory = cluster.locate(output);
    UnaryOperator<String> wording = context.wording();
    ScanDirectory stored =
        new ScanDirectory(
            output,
            directory.local(),
            (point, file) -> SharedFiles.find(directory.resolve(point), file));
    try {
      keepSeeds(stored);
      directory.local().ifPresent(this::checkFree);
      read(stored, directory.names());
      List<Point> all = List.copyOf(points);
      SharedFiles.share(
          cluster,
          "scanning",
          all.size(),
          index -> run(all.get(index), directory, wording),
          false,
          context.listener());
      directory.resolve(Shards.ATTEMPTS).delete();
      for (Point point : all) {
        if (stored.reader().apply(point.name(), Run.RESULTS).isEmpty()) {
          throw SharedFiles.notShared(directory);
        }
      }
      Map<String, String> files = new LinkedHashMap<>();
      Results results = table(stored, directory.names()).write(files::put);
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
        directory -> point.make(directory, new Context(1, Listener.DEAF, wording));
    if (output.local().isPresent()) {
      maker.accept(output.local().get());
      return "";
    }
    if (output.names().contains(point.hasModel() ? ChainRun.SETTINGS : Run.SETTINGS)) {
      throw Disk.otherWork(
          output, "a point " + (point.hasModel() ? "without" : "with") + " a model");
    }
    if (output.names().contains(Run.SETTINGS)) {
      Run.checkSame(point.toml(), SharedFiles.text(output.resolve(Run.SETTINGS)), output);
    } else if (output.names().contains(ChainRun.SETTINGS)) {
      ChainRun.checkSame(point.toml(), SharedFiles.text(output.resolve(ChainRun.SETTINGS)), output);
    }
    SharedFiles.make(maker, output, Run.RESULTS, scan.resolve(Shards.ATTEMPTS));
    return "";
  }
}
