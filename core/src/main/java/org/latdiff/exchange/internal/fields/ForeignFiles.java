package org.latdiff.exchange.internal.fields;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.gauge.GaugeFile;
import org.latdiff.exchange.internal.sources.Listing;
import org.latdiff.exchange.internal.sources.Names;
import org.latdiff.exchange.internal.sources.Piece;
import org.latdiff.exchange.internal.sources.Unpacked;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/** Tells foreign files by their contents, and picks the arrays to read from them. */
final class ForeignFiles {
  static final int MOST_ARRAYS = 1_000_000;

  private static final int MOST_LIKE = 2;

  /** What is done with the arrays of a file while it is open. */
  @FunctionalInterface
  private interface Use<T> {
    T of(List<Entry> entries) throws IOException;
  }

  /** An array, with its data at hand. */
  record Opened(Entry entry, RawArray data) implements Piece {
    @Override
    public String label() {
      return entry.label();
    }

    @Override
    public String name() {
      return Names.stem(entry.file().toString()) + entry.name().replaceFirst("^[^/]", "/$0");
    }

    @Override
    public long size() {
      return entry.dataBytes() / data.type().bytes();
    }

    @Override
    public LongToDoubleFunction values() {
      return data::number;
    }
  }

  private ForeignFiles() {}

  /** Of the files in any directories it keeps the gauge files, or failing those the arrays. */
  static Listing listed(List<Path> given) {
    Listing listing = new Listing(given);
    listing.keep(file -> !passes(file, GaugeFile::isState), "the state of a random generator");
    listing.keep(
        file -> passes(file, own -> GaugeFile.isOne(own) || isArray(own)),
        "empty, damaged, or in no format of fields");
    if (listing.files().stream().anyMatch(GaugeFile::isOne)) {
      listing.keep(GaugeFile::isOne, "an array among gauge files");
    }
    return listing;
  }

  private static boolean passes(Path file, Predicate<Path> test) {
    try {
      return test.test(file);
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  private static boolean isArray(Path file) {
    String opening = Unpacked.opening(file);
    try {
      return NpyHeader.isOpening(opening)
          || (opening.startsWith("PK") && opening.contains(".npy"))
          || Hdf5Files.signature(file).isPresent();
    } catch (IOException e) {
      throw Unpacked.unreadable(file, e);
    }
  }

  /**
   * Opens the arrays that hold fields: those that `dataset` names, or else the only one of each
   * file that suits best.
   *
   * @param suitability 0 for an array that cannot hold the fields
   * @param seen is shown every array of the files that are opened
   */
  static List<Opened> open(
      Listing listing,
      Settings settings,
      ToIntFunction<Entry> suitability,
      Consumer<Entry> seen,
      Scratch scratch) {
    String dataset = settings.find(ImportSettings.DATASET).orElse(null);
    keepFields(listing, entry -> likeness(entry, dataset, suitability), scratch);
    List<Opened> opened = new ArrayList<>();
    for (Path file : listing.files()) {
      opened.addAll(
          withEntries(
              file,
              scratch,
              entries -> {
                entries.forEach(seen);
                return open(choose(file, entries, dataset, suitability), scratch);
              }));
    }
    return opened;
  }

  /** A line of numbers beside arrays of more axes is a history, or the state of a generator. */
  private static int likeness(
      Entry entry, @Nullable String dataset, ToIntFunction<Entry> suitability) {
    boolean fits =
        entry.type().isPresent()
            && suitability.applyAsInt(entry) > 0
            && (dataset == null || pattern(dataset).matcher(entry.name()).matches());
    return fits ? Math.max(1, Math.min(MOST_LIKE, entry.shape().size())) : 0;
  }

  /** Leaves out each series of files that is less like fields than another is. */
  private static void keepFields(Listing listing, ToIntFunction<Entry> likeness, Scratch scratch) {
    Function<Path, String> series = file -> Names.series(file.toString());
    if (listing.files().stream().map(series).distinct().count() == 1) {
      return;
    }
    Map<String, Integer> best = new HashMap<>();
    for (Path file : listing.files()) {
      if (best.getOrDefault(series.apply(file), 0) < MOST_LIKE) {
        int own =
            withEntries(
                file, scratch, entries -> entries.stream().mapToInt(likeness).max().orElse(0));
        best.merge(series.apply(file), own, Math::max);
      }
    }
    Integer most = Collections.max(best.values());
    listing.keep(file -> most.equals(best.get(series.apply(file))), "arrays, but no fields");
  }

  /** Tells the user which arrays were read, and how. */
  static String note(List<Opened> arrays, String reading) {
    Entry first = arrays.get(0).entry();
    String last = arrays.size() > 1 ? " to " + arrays.get(arrays.size() - 1).entry().label() : "";
    return Text.format(
        "read %s%s, of shape %s, as %s",
        first.label(), last, NpyHeader.tuple(first.shape()), reading);
  }

  private static List<Opened> open(List<Entry> entries, Scratch scratch) throws IOException {
    List<Opened> opened = new ArrayList<>();
    for (Entry entry : entries) {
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
  }

  @SuppressWarnings("try")
  private static <T> T withEntries(Path file, Scratch scratch, Use<T> use) {
    List<Closeable> handles = new ArrayList<>();
    try (Closeable all = () -> closeAll(handles)) {
      return use.of(entries(file, scratch, handles::add));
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

  private static List<Entry> entries(Path file, Scratch scratch, Consumer<Closeable> closeLater)
      throws IOException {
    String opening = Unpacked.opening(file);
    if (NpyHeader.isOpening(opening)) {
      return List.of(NumpyFiles.npy(file));
    }
    if (opening.startsWith("PK")) {
      return NumpyFiles.npz(file, scratch, closeLater);
    }
    OptionalLong signature = Hdf5Files.signature(file);
    if (signature.isPresent()) {
      FileChannel channel = Unpacked.channel(file, scratch);
      closeLater.accept(channel);
      return Hdf5Files.datasets(file, channel, signature.getAsLong());
    }
    if (opening.matches("(?s)\u0080[\u0002-\u0005].*")
        || file.toString().matches("(?i).*\\.(pt|pth|pkl|pickle)")) {
      throw pickle(file);
    }
    GaugeFile.refuseState(file);
    throw new BadInputException(
        file
            + (opening.length() < 8
                ? " is empty or cut short"
                : GaugeFile.isOne(file)
                    ? " is a gauge file among arrays"
                    : " is not a .npy, .npz or HDF5 file, nor a NERSC, ILDG, SciDAC, MILC or"
                        + " openQCD one")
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
      Pattern pattern = pattern(dataset);
      List<Entry> named =
          entries.stream()
              .filter(entry -> pattern.matcher(entry.name()).matches())
              .sorted(Comparator.comparing(Entry::name, Names.NATURAL_ORDER))
              .toList();
      if (named.isEmpty()) {
        throw new BadInputException(
            file
                + " has no dataset '"
                + dataset
                + "'; give `dataset` one of "
                + described(entries));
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
              + described(entries)
              + "; check `theory` and `lattice`, or name one with `dataset`");
    }
    if (fitting.size() > 1) {
      throw new BadInputException(
          "several datasets of "
              + file
              + " fit: "
              + described(fitting)
              + "; choose with `dataset`, in which * can match one for each configuration");
    }
    return fitting;
  }

  private static Pattern pattern(String dataset) {
    return Pattern.compile(
        Arrays.stream(dataset.replaceFirst("^/", "").split("\\*+", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining(".*", "/?", "")));
  }

  private static String described(List<Entry> entries) {
    return Text.some(
        entries.stream()
            .map(entry -> Text.printable(entry.name()) + " " + NpyHeader.tuple(entry.shape())),
        entries.size());
  }
}
