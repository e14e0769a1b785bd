package org.latdiff.exchange.internal.gauge;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.OutputLock;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.settings.ExportSettings;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;

/** Writes a file for each field of an ensemble. Given again, it writes those that are missing. */
public final class GaugeExport {
  private GaugeExport() {}

  /** Returns whether there was work to do. */
  @SuppressWarnings("try")
  public static boolean write(
      DiskEnsemble ensemble, ExportSettings.Format format, Path directory, Progress progress) {
    if (!(Spaces.of(ensemble.theory()) instanceof UnitaryLinks space)
        || space.lattice().dimension() != Storage.DIRECTIONS) {
      throw new BadInputException(
          "NERSC and ILDG files hold SU(2) or SU(3) links in four dimensions, and this ensemble is"
              + " of "
              + Theories.describe(ensemble.theory())
              + "; read its configs.npy instead");
    }
    // An ensemble without fields is refused here, before anything is made.
    long bytes = (long) Double.BYTES * ensemble.storedField(0).length;
    String id =
        ensemble.theory().name().replaceAll("\\W", "") + "-" + ensemble.digest().substring(0, 12);
    String pattern =
        "field-%0"
            + Math.max(5, String.valueOf(ensemble.size() - 1).length())
            + "d."
            + Text.word(format);
    Disk.requireOwn(
        directory,
        Disk.names(directory),
        name ->
            name.matches("field-\\d+\\." + Text.word(format) + "(\\.partial)?")
                && (name.endsWith(Disk.PARTIAL)
                    || Disk.opening(directory.resolve(name)).contains(id)));
    int[] missing =
        IntStream.range(0, ensemble.size())
            .filter(index -> !Files.exists(directory.resolve(Text.format(pattern, index))))
            .toArray();
    try (OutputLock lock = OutputLock.onDirectory(directory)) {
      Disk.requireSpace(directory, bytes * missing.length);
      for (int done = 0; done < missing.length; done++) {
        int index = missing[done];
        OptionalDouble logWeight =
            ensemble.isWeighted()
                ? OptionalDouble.of(-ensemble.action(index) - ensemble.logQ(index))
                : OptionalDouble.empty();
        OutgoingField field =
            new OutgoingField(space, ensemble.storedField(index), id, index, logWeight);
        Disk.streamAtomically(
            directory.resolve(Text.format(pattern, index)),
            format == ExportSettings.Format.NERSC
                ? out -> Nersc.write(field, out)
                : out -> Lime.write(field, out));
        progress.advance("writing", done + 1, missing.length);
      }
    }
    return missing.length > 0;
  }
}
