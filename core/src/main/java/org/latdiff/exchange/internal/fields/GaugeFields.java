package org.latdiff.exchange.internal.fields;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.gauge.GaugeFile;
import org.latdiff.exchange.internal.sources.Listing;
import org.latdiff.exchange.internal.sources.Streams;
import org.latdiff.io.internal.files.Scratch;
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
 * The fields of NERSC, ILDG, SciDAC, MILC and openQCD files, chain after chain. Each file says how
 * to read it.
 */
final class GaugeFields {
  private final Streams<GaugeFile> streams;
  private final List<GaugeFile> kept = new ArrayList<>();
  private final List<Integer> lengths = new ArrayList<>();

  /** For any one theory of the right name. */
  GaugeFields(
      Listing listing, Theory example, Settings settings, Scratch scratch, Progress progress) {
    if (!(Spaces.of(example) instanceof UnitaryLinks space)) {
      throw new BadInputException(
          listing.files().stream().filter(GaugeFile::isOne).findFirst().orElseThrow()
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
        ImportSettings.SITE_ORDER,
        ImportSettings.DIRECTION_ORDER,
        ImportSettings.AXES,
        ImportSettings.DROP_UNWRITTEN);
    Optional<Lattice> given = settings.find(TheorySettings.LATTICE);
    List<GaugeFile> files = new ArrayList<>();
    for (Path path : listing.files()) {
      GaugeFile file = GaugeFile.open(path, space.group(), given, scratch);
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
    this.streams = new Streams<>(files, false, listing, settings, progress);
    List<GaugeFile> all = streams.pieces();
    for (Selection.Run chain :
        Selection.chains(Selection.lengths(streams.sizes(), settings), settings)) {
      kept.addAll(all.subList(chain.from(), chain.to()));
      lengths.add(chain.to() - chain.from());
    }
  }

  Lattice lattice() {
    return kept.get(0).space().lattice();
  }

  List<Integer> lengths() {
    return List.copyOf(lengths);
  }

  float[] field(int index) {
    return kept.get(index).field();
  }

  List<String> notes() {
    List<GaugeFile> all = streams.pieces();
    String last = all.size() > 1 ? " to " + all.get(all.size() - 1).label() : "";
    String reading =
        Text.format("read %s%s as %s", all.get(0).label(), last, all.get(0).describe());
    return Stream.concat(Stream.of(reading), streams.note().stream()).toList();
  }

  /** Once every field has been read. */
  List<Warning> warnings() {
    List<GaugeFile> files = streams.pieces();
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
    List<Warning> stale = kept.stream().flatMap(file -> file.staleNote().stream()).toList();
    stale.stream()
        .max(Comparator.comparing(Warning::isDoubt))
        .map(
            worst -> stale.size() == 1 ? worst : worst.about(stale.size() + " files are like this"))
        .ifPresent(warnings::add);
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
