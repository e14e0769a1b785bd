package org.latdiff.workflow.internal.curves;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.TextFiles;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.Settings;
import org.latdiff.workflow.internal.Run;
import org.latdiff.workflow.internal.SettingsFile;
import org.latdiff.workflow.internal.results.ResultsJson;

/**
 * The points that a scan's directory holds, whichever scan or release made them.
 *
 * @param place what messages call it
 * @param local its path, if it has a plain one
 * @param reader gives a file of a point by their names, if it is there
 */
public record ScanDirectory(
    String place, Optional<Path> local, BiFunction<String, String, Optional<String>> reader) {
  /** The name of a point. */
  static final String POINT = "[\\w-]+-[\\w.+-]+";

  /** The finished points, and the names of the others. */
  record Contents(List<ScanRow> rows, List<String> unfinished) {}

  /** One on a plain file system. */
  static ScanDirectory at(Path path) {
    return new ScanDirectory(
        path.toString(),
        Optional.of(path),
        (point, file) ->
            Optional.of(path.resolve(point).resolve(file))
                .filter(Files::exists)
                .map(TextFiles::read));
  }

  /** Whether a path holds a scan, finished or not. */
  public static boolean isAt(Path path) {
    return Files.isDirectory(path)
        && Files.isReadable(path)
        && Disk.names(path).stream()
            .filter(name -> name.matches("[\\w-]+-[\\w.+-]*\\d\\.?"))
            .map(path::resolve)
            .anyMatch(
                point ->
                    Files.exists(point.resolve(Run.SETTINGS))
                        || Files.exists(point.resolve(ChainRun.SETTINGS)));
  }

  /** The settings of a point in one of its files. */
  Optional<Settings> settings(String point, String file) {
    return reader
        .apply(point, file)
        .map(toml -> SettingsFile.parse(place + "/" + point + "/" + file, toml));
  }

  /**
   * Reads the points among some names, in their order, or refuses one that is damaged.
   *
   * @param check may refuse a point by its name and its settings
   */
  Contents read(Stream<String> names, BiConsumer<String, Settings> check) {
    Contents contents = new Contents(new ArrayList<>(), new ArrayList<>());
    for (String name : names.distinct().filter(each -> each.matches(POINT)).toList()) {
      Optional<Settings> run = settings(name, Run.SETTINGS);
      Optional<Settings> settings = run.or(() -> settings(name, ChainRun.SETTINGS));
      settings.ifPresent(own -> check.accept(name, own));
      Optional<String> json = settings.flatMap(unused -> reader.apply(name, Run.RESULTS));
      if (json.isPresent()) {
        Json.parse(json.get(), Path.of(place, name, Run.RESULTS));
        Optional<Path> point = local.map(path -> path.resolve(name));
        contents.rows.add(
            new ScanRow(
                name,
                settings.orElseThrow().get(JobSettings.SEED),
                Run.drawn(settings.orElseThrow()),
                ResultsJson.read(json.get()),
                run.flatMap(own -> own.find(JobSettings.FROM)),
                point.map(
                    own ->
                        run.isPresent()
                            ? Run.ensemblesIn(own).get(0)
                            : own.resolve(ChainRun.CHAINS))));
      } else if (settings.isPresent()) {
        contents.unfinished.add(name);
      }
    }
    return contents;
  }
}
