package org.latdiff.exchange.internal.fields;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.gauge.GaugeFile;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.io.internal.store.EnsembleMeta;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/** Tells foreign files by their contents, and picks the arrays to read from them. */
final class ForeignFiles {
  static final int MOST_ARRAYS = 1_000_000;

  /** cfg2 before cfg10. */
  static final Comparator<String> NATURAL_ORDER =
      Comparator.comparing(
              (String name) ->
                  Pattern.compile("\\d+")
                      .matcher(name)
                      .replaceAll(
                          digits ->
                              "0".repeat(Math.max(0, 24 - digits.group().length()))
                                  + digits.group()))
          .thenComparing(Comparator.naturalOrder());

  /** An array, with its data at hand. */
  record Opened(Entry entry, RawArray data) {}

  private ForeignFiles() {}

  /** The files in natural order; a directory stands for the arrays in it. */
  static List<Path> inOrder(List<Path> given) {
    List<Path> files = new ArrayList<>();
    for (Path path : given) {
      List<Path> inside =
          Disk.names(path).stream()
              .filter(
                  name ->
                      name.matches("(?i)[^.].*\\.(npy|npz|h5|hdf5|hdf)")
                          || (!name.startsWith(".")
                              && !name.endsWith(Disk.PARTIAL)
                              && Files.isReadable(path.resolve(name))
                              && GaugeFile.isOne(path.resolve(name))))
              .map(path::resolve)
              .toList();
      if (Files.isDirectory(path)
          && (inside.isEmpty() || Files.exists(path.resolve(EnsembleMeta.FILE)))) {
        throw new BadInputException(
            path
                + " holds no .npy, .npz, HDF5 or gauge files, or is an ensemble already; name the"
                + " files to import");
      }
      files.addAll(Files.isDirectory(path) ? inside : List.of(path));
    }
    Set<Path> seen = new HashSet<>();
    for (Path file : files) {
      if (!seen.add(file.toAbsolutePath().normalize())) {
        throw new BadInputException(file + " is given twice; give each file once");
      }
    }
    return files.stream().sorted(Comparator.comparing(Path::toString, NATURAL_ORDER)).toList();
  }

  /**
   * Opens the arrays that hold fields: those that `dataset` names, or else the only one of each
   * file that suits best.
   *
   * @param suitability 0 for an array that cannot hold the fields
   * @param seen is shown every array
   */
  static List<Opened> open(
      List<Path> files,
      Settings settings,
      ToIntFunction<Entry> suitability,
      Consumer<Entry> seen,
      Scratch scratch) {
    String dataset = settings.find(ImportSettings.DATASET).orElse(null);
    return files.stream()
        .flatMap(file -> open(file, dataset, suitability, seen, scratch).stream())
        .toList();
  }

  /** Tells the user which arrays were read, and how. */
  static String note(List<Opened> arrays, String reading) {
    Entry first = arrays.get(0).entry();
    String last = arrays.size() > 1 ? " to " + arrays.get(arrays.size() - 1).entry().label() : "";
    return Text.format(
        "read %s%s, of shape %s, as %s",
        first.label(), last, NpyHeader.tuple(first.shape()), reading);
  }

  @SuppressWarnings("try")
  private static List<Opened> open(
      Path file,
      @Nullable String dataset,
      ToIntFunction<Entry> suitability,
      Consumer<Entry> seen,
      Scratch scratch) {
    List<Closeable> handles = new ArrayList<>();
    try (Closeable all = () -> closeAll(handles)) {
      List<Opened> opened = new ArrayList<>();
      List<Entry> entries = entries(file, handles::add);
      entries.forEach(seen);
      for (Entry entry : choose(file, entries, dataset, suitability)) {
        if (entry.dataBytes() == 0) {
          throw new BadInputException(
              entry.label()
                  + " is empty, with the shape "
                  + NpyHeader.tuple(entry.shape())
                  + "; give an array of fields");
        }
        opened.add(new Opened(entry, entry.opener().open(entry, scratch)));
      }
      return opened;
    } catch (FileSystemException e) {
      throw Disk.cannotRead(file, e);
    } catch (BadInputException | UncheckedIOException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
      // The libraries fail in many ways on a damaged file, down to allocating what a header claims.
      throw new BadInputException(
          Text.format(
              "%s is cut short, damaged, or uses a feature that cannot be read (%.120s); copy it"
                  + " again, or save the fields as .npy",
              file, String.valueOf(e.getMessage()).replaceAll("\\p{Cntrl}", " ")),
          e);
    }
  }

  private static void closeAll(List<Closeable> handles) throws IOException {
    for (Closeable handle : handles) {
      handle.close();
    }
  }

  private static List<Entry> entries(Path file, Consumer<Closeable> closeLater) throws IOException {
    String opening = Disk.opening(file);
    if (NpyHeader.isOpening(opening)) {
      return List.of(NumpyFiles.npy(file));
    }
    if (opening.startsWith("PK")) {
      return NumpyFiles.npz(file, closeLater);
    }
    FileChannel channel = FileChannel.open(file);
    closeLater.accept(channel);
    OptionalLong signature = Hdf5Files.signature(channel);
    if (signature.isPresent()) {
      return Hdf5Files.datasets(file, channel, signature.getAsLong());
    }
    if (opening.matches("(?s)\u0080[\u0002-\u0005].*")
        || file.toString().matches("(?i).*\\.(pt|pth|pkl|pickle)")) {
      throw pickle(file);
    }
    throw new BadInputException(
        file
            + (opening.length() < 8
                ? " is empty or cut short"
                : GaugeFile.isOne(file)
                    ? " is a gauge file among arrays"
                    : " is not a .npy, .npz or HDF5 file, nor a NERSC, ILDG, SciDAC or MILC one")
            + "; save the fields as one of those");
  }

  static BadInputException pickle(Path file) {
    return new BadInputException(
        file
            + " is a pickle, such as PyTorch's .pt, which latdiff never runs; convert it in Python"
            + " with numpy.save('fields.npy', torch.load(FILE, weights_only=True).cpu().numpy())");
  }

  private static List<Entry> choose(
      Path file, List<Entry> entries, @Nullable String dataset, ToIntFunction<Entry> suitability) {
    if (entries.isEmpty() || entries.size() > MOST_ARRAYS) {
      throw new BadInputException(
          file
              + (entries.isEmpty()
                  ? " holds no arrays"
                  : " holds more than the limit of " + MOST_ARRAYS + " arrays")
              + "; save the fields as one");
    }
    if (dataset != null) {
      Require.absentUnless(
          !entries.get(0).name().isEmpty(), dataset, "dataset", "a .npz or HDF5 file");
      Pattern pattern =
          Pattern.compile(
              Arrays.stream(dataset.replaceFirst("^/", "").split("\\*+", -1))
                  .map(Pattern::quote)
                  .collect(Collectors.joining(".*", "/?", "")));
      List<Entry> named =
          entries.stream()
              .filter(entry -> pattern.matcher(entry.name()).matches())
              .sorted(Comparator.comparing(Entry::name, NATURAL_ORDER))
              .toList();
      if (named.isEmpty()) {
        throw new BadInputException(
            file + " has no dataset '" + dataset + "'; give `dataset` one of " + listed(entries));
      }
      return named;
    }
    Map<Integer, List<Entry>> ranked =
        entries.stream()
            .filter(entry -> entry.type().isPresent())
            .collect(Collectors.groupingBy(suitability::applyAsInt));
    List<Entry> fitting =
        entries.size() == 1
            ? entries
            : ranked.entrySet().stream()
                .filter(rank -> rank.getKey() > 0)
                .max(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .orElse(List.of());
    if (fitting.isEmpty()) {
      throw new BadInputException(
          "no dataset of "
              + file
              + " fits the theory: "
              + listed(entries)
              + "; check `theory` and `lattice`, or name one with `dataset`");
    }
    if (fitting.size() > 1) {
      throw new BadInputException(
          "several datasets of "
              + file
              + " fit: "
              + listed(fitting)
              + "; choose with `dataset`, in which * can match one for each configuration");
    }
    return fitting;
  }

  private static String listed(List<Entry> entries) {
    return Text.some(
        entries.stream()
            .map(entry -> Text.printable(entry.name()) + " " + NpyHeader.tuple(entry.shape())),
        entries.size());
  }
}
