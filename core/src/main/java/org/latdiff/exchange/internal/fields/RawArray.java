package org.latdiff.exchange.internal.fields;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.util.internal.Text;

/** The numbers of a foreign array, mapped into memory so that their size costs no heap. */
final class RawArray {
  /** Every size of element divides this, so none straddles two mappings. */
  private static final int CHUNK_BYTES = 3 << 28;

  /** A process may have only so many mappings, and a directory can hold more files than that. */
  private static final int SMALLEST_MAPPED = 1 << 14;

  /**
   * What a file tells of the parts of an array that were never written.
   *
   * @param isHole whether the element at a position has no storage at all; empty if all have
   * @param fill the element that stands in unwritten storage, if it may be other than zero
   */
  record Holes(Optional<Predicate<long[]>> isHole, Optional<ByteBuffer> fill) {
    static final Holes NONE = new Holes(Optional.empty(), Optional.empty());
  }

  private final ElementType type;
  private final List<Long> shape;
  private final long[] strides;
  private final Optional<Predicate<long[]>> isHole;

  /** The real and imaginary parts of the fill value. */
  private final double[] fill = new double[2];

  private final List<ByteBuffer> chunks = new ArrayList<>();

  RawArray(Entry entry, boolean fortranOrder, FileChannel channel, long start, Holes holes)
      throws IOException {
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
    this.shape = entry.shape();
    this.isHole = holes.isHole();
    holes
        .fill()
        .ifPresent(
            element ->
                Arrays.setAll(
                    fill,
                    part ->
                        part == 0 || type.complex()
                            ? type.read(element.order(type.order()), part * type.bytes())
                            : 0));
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

  /** The byte at which the element at a position begins. */
  long offset(long[] position) {
    long offset = 0;
    for (int axis = 0; axis < position.length; axis++) {
      offset += position[axis] * strides[axis];
    }
    return offset;
  }

  /** Whether an element has no storage in its file. */
  boolean isHole(long[] position) {
    return isHole.isPresent() && isHole.get().test(position);
  }

  boolean hasHoles() {
    return isHole.isPresent();
  }

  /** Whether an element is what storage holds before it is written: zero, or the fill value. */
  boolean isBlank(long[] position) {
    long offset = offset(position);
    double real = at(offset);
    double imaginary = type.complex() ? at(offset + type.bytes()) : 0;
    return (real == 0 && imaginary == 0)
        || (Double.compare(real, fill[0]) == 0 && Double.compare(imaginary, fill[1]) == 0);
  }

  /**
   * The real number with this index, in C order and with each real part before its imaginary one.
   */
  double number(long index) {
    int parts = type.complex() ? 2 : 1;
    long offset = index % parts * type.bytes();
    long rest = index / parts;
    for (int axis = strides.length - 1; axis >= 0; axis--) {
      offset += rest % shape.get(axis) * strides[axis];
      rest /= shape.get(axis);
    }
    return at(offset);
  }

  /** The real number that begins at this byte. */
  double at(long offset) {
    return type.read(chunks.get((int) (offset / CHUNK_BYTES)), (int) (offset % CHUNK_BYTES));
  }
}
