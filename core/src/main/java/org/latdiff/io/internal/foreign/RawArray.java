package org.latdiff.io.internal.foreign;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.files.Disk;

/** The numbers of a foreign array, mapped into memory so that their size costs no heap. */
final class RawArray {
  /** Every size of element divides this, so none straddles two mappings. */
  private static final int CHUNK_BYTES = 3 << 28;

  /** A process may have only so many mappings, and a directory can hold more files than that. */
  private static final int SMALLEST_MAPPED = 1 << 14;

  private final ElementType type;
  private final long[] strides;
  private final List<ByteBuffer> chunks = new ArrayList<>();

  RawArray(Entry entry, boolean fortranOrder, FileChannel channel, long start) throws IOException {
    long bytes = entry.dataBytes();
    if (start < 0 || channel.size() - start < bytes) {
      throw new BadInputException(
          Text.format(
              "%s is cut short: its header claims %d bytes of data, and it holds %d; copy it again,"
                  + " or make it again",
              entry.label(), bytes, Math.max(0, channel.size() - start)));
    }
    for (long at = 0; at < bytes; at += CHUNK_BYTES) {
      ByteBuffer chunk =
          bytes < SMALLEST_MAPPED
              ? Disk.read(channel, start, (int) bytes)
              : channel.map(
                  FileChannel.MapMode.READ_ONLY, start + at, Math.min(CHUNK_BYTES, bytes - at));
      chunks.add(chunk.order(entry.numbers().order()));
    }
    this.type = chunks.isEmpty() ? entry.numbers() : entry.numbers().settledBy(chunks.get(0));
    this.strides = new long[entry.shape().size()];
    long stride = type.size();
    for (int i = 0; i < strides.length; i++) {
      int axis = fortranOrder ? i : strides.length - 1 - i;
      strides[axis] = stride;
      stride *= entry.shape().get(axis);
    }
  }

  ElementType type() {
    return type;
  }

  /** The bytes from one element to the next along an axis. */
  long stride(int axis) {
    return strides[axis];
  }

  /** The real number that begins at this byte. */
  double at(long offset) {
    return type.read(chunks.get((int) (offset / CHUNK_BYTES)), (int) (offset % CHUNK_BYTES));
  }
}
