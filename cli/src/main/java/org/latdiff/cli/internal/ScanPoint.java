package org.latdiff.cli.internal;

import java.io.Serializable;
import java.nio.file.Path;
import org.latdiff.io.internal.files.TextFiles;

/**
 * One run of a scan, in a form that can travel to another machine.
 *
 * @param name of its directory
 * @param settings as TOML
 */
public record ScanPoint(String name, String settings) implements Serializable {
  /** The file in its directory that holds its settings. */
  public static final String SETTINGS = Pipeline.SETTINGS;

  /** The file that is written last, with the JSON of {@code measure}. */
  public static final String RESULTS = Pipeline.RESULTS;

  /** Runs it into a directory, and returns the contents of {@link #RESULTS}. */
  public String run(Path directory, Console console, int threads) {
    new Pipeline(RunSettings.parse(name, settings), directory, console, threads).run();
    return TextFiles.read(directory.resolve(RESULTS));
  }
}
