package org.latdiff.exchange.internal.fields;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.gauge.GaugeFile;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Text;

/**
 * The fields of NERSC, ILDG, SciDAC and MILC files, chain after chain. Each file says how to read
 * it.
 */
final class GaugeFields {
  private final List<Path> paths;
  private final List<GaugeFile> files;
  private final int length;
  private final int skip;

  /** For any one theory of the right name. */
  GaugeFields(List<Path> paths, Theory example, Settings settings) {
    if (!(Spaces.of(example) instanceof UnitaryLinks space)) {
      throw new BadInputException(
          paths.get(0)
              + " holds matrices on links, and "
              + example.name()
              + " has none; give another `theory`");
    }
    Defaults.refuse(
        settings,
        "a .npy, .npz or HDF5 file",
        ImportSettings.DATASET,
        ImportSettings.DIRECTION_AXIS,
        ImportSettings.SWAP_DIRECTIONS,
        ImportSettings.AXES,
        ImportSettings.DROP_UNWRITTEN);
    Optional<Lattice> given = settings.find(TheorySettings.LATTICE);
    this.paths = paths;
    this.files = new ArrayList<>();
    for (Path path : paths) {
      GaugeFile file = GaugeFile.open(path, space.group(), given);
      Lattice wanted = given.orElse((files.isEmpty() ? file : files.get(0)).space().lattice());
      if (file.space().group() != space.group() || !file.space().lattice().equals(wanted)) {
        throw new BadInputException(
            Text.format(
                "%s is %s, and not a field of %s on %s; check `theory` and `lattice`, and give only"
                    + " files of one lattice",
                path, file.describe(), example.name(), wanted));
      }
      files.add(file.on(wanted));
    }
    this.skip = settings.get(ImportSettings.SKIP);
    this.length = Selection.chainLength(files.size(), settings.get(ImportSettings.CHAINS), skip);
  }

  Lattice lattice() {
    return files.get(0).space().lattice();
  }

  List<Integer> lengths() {
    return Collections.nCopies(files.size() / length, length - skip);
  }

  float[] field(int index) {
    return files.get(index / (length - skip) * length + skip + index % (length - skip)).field();
  }

  String note() {
    return Text.format(
        "read %s%s as %s",
        paths.get(0),
        paths.size() > 1 ? " to " + paths.get(paths.size() - 1) : "",
        files.get(0).describe());
  }

  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    long bare = files.stream().filter(file -> !file.hasChecksum()).count();
    if (bare > 0) {
      warnings.add(
          Warning.note(
                  "no-checksum",
                  Text.format(
                      "%d of the %d files have no checksum, so only their unitarity and any stated"
                          + " plaquette were verified",
                      bare, files.size()))
              .with("files", (double) bare));
    }
    if (files.stream().anyMatch(GaugeFile::isDraw)) {
      warnings.add(
          Warning.doubt(
              "unweighted-draws",
              "these files hold a model's draws, and without their weights every mean is the"
                  + " model's and not the theory's; measure the ensemble that they came from"));
    }
    return warnings;
  }
}
