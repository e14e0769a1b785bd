package org.latdiff.exchange.internal.fields;

import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.hdf5.Hdf5Dataset;
import org.latdiff.exchange.internal.hdf5.Hdf5Groups;
import org.latdiff.exchange.internal.sources.Unpacked;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/** The arrays of HDF5 files. */
final class Hdf5Files {
  private static final String SIGNATURE = "\u0089HDF\r\n\u001a\n";

  private Hdf5Files() {}

  /** The signature lies at byte 0, or after a user block of 512, 1024, 2048, … bytes. */
  static OptionalLong signature(Path file) throws IOException {
    try (InputStream in = Unpacked.stream(file)) {
      for (long at = 0; ; at = Math.max(512, 2 * at)) {
        if (new String(in.readNBytes(SIGNATURE.length()), StandardCharsets.ISO_8859_1)
            .equals(SIGNATURE)) {
          return OptionalLong.of(at);
        }
        in.skipNBytes(Math.max(512, at) - SIGNATURE.length());
      }
    } catch (EOFException atTheEnd) {
      return OptionalLong.empty();
    }
  }

  static List<Entry> datasets(Path file, FileChannel channel, long signature) {

    try {
      return Hdf5Groups.datasets(file, channel, signature, ForeignFiles.MOST_ARRAYS + 1).stream()
          .map(dataset -> entry(file, channel, dataset))
          .toList();
    } catch (UnsupportedHdfException e) {
      throw new BadInputException(file + " " + unreadable(file, "NAME", e.getMessage()), e);
    }
  }

  /** A dataset that cannot be read is refused only if it is chosen. */
  private static Entry entry(Path file, FileChannel channel, Hdf5Dataset dataset) {
    List<Long> shape = List.of();
    Optional<ElementType> numbers = Optional.empty();
    String problem;
    try {
      shape = Arrays.stream(dataset.shape()).boxed().toList();
      DataType type = dataset.type();
      numbers = type(type);
      problem =
          type instanceof FloatingPoint || type instanceof FixedPoint
              ? unreadable(file, dataset.path(), "numbers of an unusual precision")
              : Entry.notNumbers(
                  type instanceof CompoundDataType
                      ? "a record (compound) type that is not complex"
                      : "elements of type " + type.getClass().getSimpleName());
    } catch (UnsupportedHdfException e) {
      problem = unreadable(file, dataset.path(), e.getMessage());
    } catch (RuntimeException e) {
      problem = unreadable(file, dataset.path(), "a damaged or unknown kind of shape or type");
    }
    return new Entry(
        file,
        dataset.path(),
        shape,
        numbers,
        problem,
        (entry, scratch) -> {
          try {
            return open(dataset, channel, entry, scratch);
          } catch (UnsupportedHdfException e) {
            throw new BadInputException(
                entry.label() + " " + unreadable(file, dataset.path(), e.getMessage()), e);
          }
        });
  }

  private static String unreadable(Path file, String dataset, @Nullable String feature) {
    return Text.format(
        "uses %s, which latdiff cannot read; convert it in Python with numpy.save('fields.npy',"
            + " h5py.File(%s, 'r')[%s][...])",
        Text.printable(String.valueOf(feature)), inPython(file.toString()), inPython(dataset));
  }

  private static String inPython(String text) {
    return "'" + Text.printable(text).replaceAll("['\\\\]", "\\\\$0") + "'";
  }

  private static Optional<ElementType> type(DataType type) {
    int bytes = type.getSize();
    if (type instanceof FloatingPoint real
        && real.getExponentSize() == (bytes == 2 ? 5 : bytes == 4 ? 8 : bytes == 8 ? 11 : 15)
        && List.of(2, 4, 8, 12, 16).contains(bytes)
        && real.getBitOffset() == 0
        && real.getExponentBias() == (1 << (real.getExponentSize() - 1)) - 1
        && real.getBitPrecision() == (real.getMantissaSize() == 64 ? 80 : 8 * bytes)) {
      return Optional.of(
          new ElementType(
              real.getMantissaSize() == 64 ? ElementType.Kind.EXTENDED : ElementType.Kind.IEEE,
              bytes,
              real.getByteOrder(),
              false));
    }
    if (type instanceof FixedPoint whole
        && List.of(1, 2, 4, 8).contains(bytes)
        && whole.getBitPrecision() == 8 * bytes) {
      return Optional.of(
          new ElementType(
              whole.isSigned() ? ElementType.Kind.SIGNED : ElementType.Kind.UNSIGNED,
              bytes,
              whole.getByteOrder(),
              false));
    }
    if (type instanceof CompoundDataType compound && compound.getMembers().size() == 2) {
      CompoundDataType.CompoundDataMember real = compound.getMembers().get(0);
      CompoundDataType.CompoundDataMember imaginary = compound.getMembers().get(1);
      boolean complex =
          real.getName().matches("(?i)r|re|real")
              && imaginary.getName().matches("(?i)i|im|img|imag|imaginary")
              && real.getOffset() == 0
              && 2 * imaginary.getOffset() == bytes;
      return type(real.getDataType())
          .filter(
              part ->
                  complex
                      && 2 * part.size() == bytes
                      && !part.complex()
                      && type(imaginary.getDataType()).equals(Optional.of(part)))
          .map(part -> new ElementType(part.kind(), part.bytes(), part.order(), true));
    }
    return Optional.empty();
  }

  private static RawArray open(
      Hdf5Dataset dataset, FileChannel channel, Entry entry, Scratch scratch) throws IOException {
    OptionalLong start = dataset.start();
    if (start.isPresent()) {
      return new RawArray(
          entry,
          false,
          channel,
          start.getAsLong(),
          new RawArray.Holes(Optional.empty(), dataset.fillValue()));
    }
    int[] chunk = dataset.chunkShape();
    Require.heap(
        "a chunk of " + entry.label(),
        Arrays.stream(chunk)
            .asDoubleStream()
            .reduce(4.0 * entry.numbers().size(), (a, b) -> a * b));
    ChunkGrid grid = new ChunkGrid(entry, chunk, scratch);
    dataset.visitChunks(grid::put);
    if (grid.isEmpty()) {
      throw new BadInputException(
          entry.label() + " was made but never written; write the fields into it");
    }
    return new RawArray(
        entry,
        false,
        scratch.channel(),
        grid.start(),
        new RawArray.Holes(grid.holes(), dataset.fillValue()));
  }
}
