package org.latdiff.io.internal.foreign;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.CompactDataset;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Require;
import org.latdiff.io.internal.files.Disk;

/** The datasets of HDF5 files, through jHDF. Links are not followed, so no other file is opened. */
final class Hdf5Files {
  private static final String SIGNATURE = "\u0089HDF\r\n\u001a\n";
  private static final int DEEPEST = 64;

  private Hdf5Files() {}

  /** The signature lies at byte 0, or after a user block of 512, 1024, 2048, … bytes. */
  static boolean isOne(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      for (long at = 0; at < channel.size(); at = Math.max(512, 2 * at)) {
        if (new String(
                Disk.read(channel, at, SIGNATURE.length()).array(), StandardCharsets.ISO_8859_1)
            .equals(SIGNATURE)) {
          return true;
        }
      }
      return false;
    }
  }

  static List<Entry> datasets(Path file, Consumer<Closeable> closeLater) {
    HdfFile hdf = new HdfFile(file);
    closeLater.accept(hdf::close);
    List<Entry> entries = new ArrayList<>();
    collect(file, hdf, 0, new HashSet<>(), entries);
    return entries;
  }

  private static void collect(
      Path file, Group group, int depth, Set<Long> seen, List<Entry> entries) {
    if (depth > DEEPEST) {
      throw new BadInputException(
          file
              + " nests groups beyond the limit of "
              + DEEPEST
              + "; copy the fields into a file of their own");
    }
    for (Node node : group) {
      if (node.isLink()
          || !seen.add(node.getAddress())
          || entries.size() > ForeignFiles.MOST_ARRAYS) {
        continue;
      }
      if (node instanceof Group inner) {
        collect(file, inner, depth + 1, seen, entries);
      } else if (node instanceof Dataset dataset) {
        List<Long> shape =
            Arrays.stream(dataset.getDimensions()).mapToObj(extent -> (long) extent).toList();
        String typeName =
            dataset.isCompound()
                ? "a record (compound) type that is not complex"
                : "elements of type " + dataset.getDataType().getClass().getSimpleName();
        entries.add(
            new Entry(
                file,
                dataset.getPath(),
                shape,
                type(dataset.getDataType()),
                typeName,
                (entry, scratch) -> open(dataset, entry, scratch)));
      }
    }
  }

  private static Optional<ElementType> type(DataType type) {
    int bytes = type.getSize();
    if (type instanceof FloatingPoint real
        && real.getExponentSize() == (bytes == 2 ? 5 : bytes == 4 ? 8 : bytes == 8 ? 11 : 15)
        && List.of(2, 4, 8, 12, 16).contains(bytes)) {
      return Optional.of(
          new ElementType(
              real.getMantissaSize() == 64 ? ElementType.Kind.EXTENDED : ElementType.Kind.IEEE,
              bytes,
              real.getByteOrder(),
              false));
    }
    if (type instanceof FixedPoint whole && List.of(1, 2, 4, 8).contains(bytes)) {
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

  private static RawArray open(Dataset dataset, Entry entry, Scratch scratch) throws IOException {
    if (dataset.isEmpty()) {
      throw new BadInputException(
          entry.label() + " was made but never written; write the fields into it");
    }
    if (dataset instanceof ContiguousDataset contiguous) {
      try (FileChannel channel = FileChannel.open(entry.file())) {
        return new RawArray(
            entry,
            false,
            channel,
            dataset.getHdfFile().getUserBlockSize() + contiguous.getDataAddress());
      }
    }
    long start = scratch.reserve(entry.dataBytes());
    if (dataset instanceof ChunkedDataset chunked) {
      unchunk(chunked, entry, scratch, start);
    } else {
      ByteBuffer data = ((CompactDataset) dataset).getDataBuffer();
      byte[] bytes = new byte[data.remaining()];
      data.get(bytes);
      scratch.write(start, bytes, 0, bytes.length);
    }
    return new RawArray(entry, false, scratch.channel(), start);
  }

  /** One chunk at a time, so that the heap holds no more. */
  private static void unchunk(ChunkedDataset dataset, Entry entry, Scratch scratch, long start) {
    int[] shape = dataset.getDimensions();
    int[] chunk = dataset.getChunkDimensions();
    int size = entry.numbers().size();
    Require.heap(
        "a chunk of " + entry.label(),
        Arrays.stream(chunk).asDoubleStream().reduce(4.0 * size, (a, b) -> a * b));
    // Axes that a chunk spans whole are contiguous in both, and join the run of the axis before
    // them.
    int runAxis = shape.length - 1;
    int tail = size;
    while (runAxis > 0 && chunk[runAxis] == shape[runAxis]) {
      tail *= shape[runAxis--];
    }
    int[] corner = new int[shape.length];
    int[] ones = IntStream.range(0, shape.length).map(axis -> 1).toArray();
    do {
      byte[] bytes = dataset.getDecompressedChunk(corner.clone());
      int[] filled =
          IntStream.range(0, shape.length)
              .map(axis -> Math.min(chunk[axis], shape[axis] - corner[axis]))
              .toArray();
      int[] inner = new int[shape.length];
      do {
        long from = 0;
        long to = 0;
        for (int axis = 0; axis < shape.length; axis++) {
          from = from * chunk[axis] + inner[axis];
          to = to * shape[axis] + corner[axis] + inner[axis];
        }
        scratch.write(
            start + to * size, bytes, Math.toIntExact(from * size), filled[runAxis] * tail);
      } while (advance(inner, ones, filled, runAxis));
    } while (advance(corner, chunk, shape, shape.length));
  }

  /**
   * Counts up like an odometer over the first axes, and returns whether it has not yet come round.
   */
  private static boolean advance(int[] position, int[] steps, int[] ends, int axes) {
    for (int axis = axes - 1; axis >= 0; axis--) {
      position[axis] += Math.max(1, steps[axis]);
      if (position[axis] < ends[axis] && position[axis] > 0) {
        return true;
      }
      position[axis] = 0;
    }
    return false;
  }
}
