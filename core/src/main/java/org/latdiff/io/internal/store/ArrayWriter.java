package org.latdiff.io.internal.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.NpyHeader;

/** A .npy file that is written row by row, in any order, under a temporary name. */
final class ArrayWriter implements AutoCloseable {
  private final Path file;
  private final Path partial;
  private final ArrayLayout layout;
  private final int rowBytes;
  private final int dataAt;
  private final FileChannel channel;

  /** Opens the file, keeping whatever rows an interrupted run had written. */
  ArrayWriter(Path directory, ArrayLayout layout) {
    this.file = directory.resolve(layout.name());
    this.partial = Disk.sibling(file, Disk.PARTIAL);
    this.layout = layout;
    this.rowBytes = layout.rowBytes();
    byte[] header = NpyHeader.encode(layout.type(), layout.shape());
    this.dataAt = header.length;
    try {
      if (Files.exists(file)) {
        // The last run was stopped between giving this file its name and writing meta.json.
        Files.move(file, partial, StandardCopyOption.ATOMIC_MOVE);
      }
      this.channel =
          FileChannel.open(
              partial,
              StandardOpenOption.CREATE,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
      if (!Disk.read(channel, 0, dataAt).equals(ByteBuffer.wrap(header))) {
        // Rows of another shape are of no use.
        channel.truncate(0);
      }
    } catch (IOException e) {
      throw Disk.cannotWrite(file, e);
    }
    write(ByteBuffer.wrap(header), 0);
  }

  /** Whether the file reaches to the end of this many rows. */
  boolean holds(int rows) {
    return partial.toFile().length() >= dataAt + (long) rows * rowBytes;
  }

  /** Writes one field's row. Threads may call this at once. */
  void put(int index, float[] field, double logQ) {
    long start = dataAt + (long) index * rowBytes;
    if (layout.derived().isPresent()) {
      ByteBuffer row = ByteBuffer.allocate(rowBytes).order(ByteOrder.LITTLE_ENDIAN);
      row.asDoubleBuffer().put(layout.derived().get().row(field, logQ));
      write(row, start);
      return;
    }
    // A field may fill much of the heap, so it is not copied whole.
    ByteBuffer piece =
        ByteBuffer.allocate(Math.min(rowBytes, 1 << 20)).order(ByteOrder.LITTLE_ENDIAN);
    for (int from = 0; from < field.length; from += piece.capacity() / Float.BYTES) {
      piece.clear().limit(Math.min(piece.capacity(), rowBytes - Float.BYTES * from));
      piece.asFloatBuffer().put(field, from, piece.limit() / Float.BYTES);
      write(piece, start + (long) Float.BYTES * from);
    }
  }

  /** A row that an earlier run wrote. */
  float[] readFloats(int index) {
    return Disk.readFloats(partial, dataAt + (long) index * rowBytes, rowBytes / Float.BYTES);
  }

  /** Takes the rows from {@code first} on from the end of another file. */
  void copy(Path source, int first, int rows) {
    try (FileChannel from = FileChannel.open(source)) {
      channel.position(dataAt + (long) first * rowBytes);
      long at = from.size() - (long) rows * rowBytes;
      while (at < from.size()) {
        at += from.transferTo(at, from.size() - at, channel);
      }
    } catch (IOException e) {
      throw Disk.cannotWrite(file, e);
    }
  }

  private void write(ByteBuffer bytes, long position) {
    Disk.writing(file, () -> Disk.write(channel, position, bytes));
  }

  /** Waits until the rows so far are on the disk. */
  void flush() {
    Disk.writing(file, () -> channel.force(false));
  }

  /** Gives the finished file its name. */
  void publish() {
    flush();
    Disk.writing(file, () -> Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE));
  }

  @Override
  public void close() {
    Disk.writing(file, channel::close);
  }
}
