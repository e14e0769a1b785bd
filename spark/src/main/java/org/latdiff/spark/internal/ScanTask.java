package org.latdiff.spark.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.latdiff.BadInputException;
import org.latdiff.cli.internal.Console;
import org.latdiff.cli.internal.ScanPoint;
import org.latdiff.io.internal.files.Disk;

/** One point of a scan, on an executor. */
final class ScanTask {
  private ScanTask() {}

  /** A run needs plain files, so for any other file system it works in a scratch directory. */
  static String run(ScanPoint point, Place scan) throws IOException {
    Place output = scan.resolve(point.name());
    if (output.local().isPresent()) {
      return point.run(output.label(), Console.silent(), 1);
    }
    Place settings = output.resolve(ScanPoint.SETTINGS);
    if (!output.names().isEmpty()
        && settings.exists()
        && !settings.text().equals(point.settings())) {
      throw new BadInputException(
          output.uri() + " holds a run with other settings; choose another -o, or delete it");
    }
    Place results = output.resolve(ScanPoint.RESULTS);
    if (!results.exists()) {
      Path scratch = Files.createTempDirectory("latdiff");
      try {
        String text = point.run(scratch, Console.silent(), 1);
        Files.delete(scratch.resolve(ScanPoint.RESULTS));
        settings.write(point.settings());
        upload(scratch, output);
        results.write(text);
      } finally {
        Disk.deleteTree(scratch);
      }
    }
    return results.text();
  }

  private static void upload(Path from, Place to) throws IOException {
    if (Files.isRegularFile(from)) {
      to.write(out -> Files.copy(from, out));
    }
    for (String name : Disk.names(from)) {
      upload(from.resolve(name), to.resolve(name));
    }
  }
}
