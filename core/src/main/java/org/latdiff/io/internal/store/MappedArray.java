package org.latdiff.io.internal.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.util.internal.Text;

/** A .npy file mapped into memory, so that its size costs no heap. */
final class MappedArray {
  /** A mapping holds under 2 GB. */
  private static final int CHUNK_BYTES = 1 << 30;

  /** Where the launcher finds the address space limited, each row is read when it is needed. */
  private static final boolean UNMAPPED = Boolean.getBoolean("latdiff.unmapped");

  private final Path file;
  private final long dataAt;
  private final int rowBytes;
  private final int rowsPerChunk;
  private final List<ByteBuffer> chunks = new ArrayList<>();

  /** Opens the array in a directory, and refuses it unless it is exactly as the layout says. */
  MappedArray(Path directory, ArrayLayout layout) {
    this.rowBytes = layout.rowBytes();
    this.rowsPerChunk = Math.max(1, CHUNK_BYTES / rowBytes);
    this.file = directory.resolve(layout.name());
    try (FileChannel channel = FileChannel.open(file)) {
      NpyHeader header = NpyHeader.read(Channels.newInputStream(channel), file);
      check(header, layout, channel.size(), file);
      this.dataAt = header.length();
      for (long row = 0; !UNMAPPED && row < layout.rows(); row += rowsPerChunk) {
        long rows = Math.min(rowsPerChunk, layout.rows() - row);
        chunks.add(
            channel.map(FileChannel.MapMode.READ_ONLY, dataAt + row * rowBytes, rows * rowBytes));
      }
    } catch (NoSuchFileException e) {
      throw Disk.damaged(directory, layout.name() + " is missing");
    } catch (IOException e) {
      throw Disk.cannotRead(file, e);
    }
  }

  private static void check(NpyHeader header, ArrayLayout layout, long size, Path file) {
    if (!header.type().equals(layout.type())
        || header.fortranOrder()
        || !header.shape().equals(layout.shape())) {
      throw Disk.damaged(
          file,
          Text.format(
              "it holds %s %s in %s order, where meta.json calls for %s %s in C order",
              header.type(),
              NpyHeader.tuple(header.shape()),
              header.fortranOrder() ? "Fortran" : "C",
              layout.type(),
              NpyHeader.tuple(layout.shape())));
    }
    long expected = header.length() + layout.dataBytes();
    if (size < expected) {
      throw Disk.cutShort(file, size, expected);
    }
    if (size > expected) {
      throw Disk.damaged(file, "it goes on after the end of its array");
    }
  }

  /** The bytes of one entry along the first axis. */
  ByteBuffer row(int index) {
    if (UNMAPPED) {
      try (FileChannel channel = FileChannel.open(file)) {
        return Disk.read(channel, dataAt + (long) index * rowBytes, rowBytes);
      } catch (IOException e) {
        throw Disk.cannotRead(file, e);
      }
    }
    return chunks
        .get(index / rowsPerChunk)
        .slice(index % rowsPerChunk * rowBytes, rowBytes)
        .order(ByteOrder.LITTLE_ENDIAN);
  }
}
