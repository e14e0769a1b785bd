package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.OutputLock;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.settings.ExportSettings;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;

/**
 * Writes a file for each field of an ensemble. Given again, it writes those that are missing or
 * damaged.
 */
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
    double bytes = (double) Double.BYTES * ensemble.storedField(0).length;
    String id =
        ensemble.theory().name().replaceAll("\\W", "") + "-" + ensemble.digest().substring(0, 12);
    String pattern =
        "field-%0"
            + Math.max(5, String.valueOf(ensemble.size() - 1).length())
            + "d."
            + Text.word(format);
    IntFunction<Path> files = index -> directory.resolve(Text.format(pattern, index));
    Set<Path> own = IntStream.range(0, ensemble.size()).mapToObj(files).collect(Collectors.toSet());
    Disk.requireOwn(
        directory,
        Disk.names(directory),
        name ->
            name.matches("field-\\d+\\." + Text.word(format) + "\\.partial")
                || (own.contains(directory.resolve(name))
                    && mayReplace(directory.resolve(name), id, space)));
    IntFunction<Disk.Contents> contents =
        index -> {
          OptionalDouble logWeight =
              ensemble.isWeighted()
                  ? OptionalDouble.of(-ensemble.action(index) - ensemble.logQ(index))
                  : OptionalDouble.empty();
          OutgoingField field =
              new OutgoingField(space, ensemble.storedField(index), id, index, logWeight);
          return format == ExportSettings.Format.NERSC
              ? out -> Nersc.write(field, out)
              : out -> Lime.write(field, out);
        };
    boolean made = false;
    try (OutputLock lock = OutputLock.onDirectory(directory)) {
      Disk.requireSpace(directory, bytes * own.stream().filter(Files::notExists).count());
      for (int index = 0; index < ensemble.size(); index++) {
        Disk.Contents wanted = contents.apply(index);
        if (!holds(files.apply(index), wanted)) {
          Disk.streamAtomically(files.apply(index), wanted);
          made = true;
        }
        progress.advance("writing", index + 1, ensemble.size());
      }
    }
    return made;
  }

  /** Damage may have taken the ensemble's name, so only a sound field without it is other work. */
  private static boolean mayReplace(Path file, String id, UnitaryLinks space) {
    if (Disk.opening(file).contains(id)) {
      return true;
    }
    try (Scratch scratch = new Scratch(file)) {
      GaugeFile.open(file, space.group(), Optional.of(space.lattice()), scratch).field();
      return false;
    } catch (BadInputException damaged) {
      return true;
    }
  }

  private static boolean holds(Path file, Disk.Contents contents) {
    if (!Files.exists(file)) {
      return false;
    }
    MessageDigest digest = DigestUtils.getSha256Digest();
    try (OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
      contents.writeTo(out);
    } catch (IOException e) {
      throw Disk.cannotWrite(file, e);
    }
    return HexFormat.of().formatHex(digest.digest()).equals(Disk.digest(file));
  }
}
