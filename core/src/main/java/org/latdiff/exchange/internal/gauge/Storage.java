package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.util.internal.Text;

/**
 * How the links of one field lie in a file. From slowest to fastest the indices are t, z, y, x,
 * direction, row, column, and the real and imaginary part.
 *
 * @param start the first byte
 * @param rows of each matrix; if there are fewer than N, the last follows from the others
 * @param bytes of a real number
 */
record Storage(UnitaryLinks space, long start, int rows, int bytes, ByteOrder order) {
  static final int DIRECTIONS = 4;

  /** Tapes and parallel writers fill up the last block. */
  private static final int LONGEST_PADDING = 1 << 20;

  /** The first four bytes of a file, big-endian, where a magic number stands. */
  static int firstWord(String opening) {
    return opening.chars().limit(Integer.BYTES).reduce(0, (word, next) -> word << 8 | next);
  }

  /** The lattice of a header, or a refusal. */
  static Lattice lattice(List<String> extents, Path file) {
    if (extents.size() != DIRECTIONS
        || !extents.stream().allMatch(extent -> extent.matches("0{0,9}[1-9][0-9]{0,5}"))) {
      throw Disk.damaged(file, "its header does not give four extents");
    }
    try {
      return Lattice.of(extents.stream().mapToInt(Integer::parseInt).toArray());
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  /**
   * The storage that a header claims, unless the data have exactly the length of SU(2), which Grid
   * once labelled as SU(3).
   *
   * @param length of the data
   */
  Storage fittedTo(long length, Path file) {
    UnitaryLinks smaller = new UnitaryLinks(GaugeGroup.SU2, space.lattice());
    return Stream.of(
            this,
            new Storage(smaller, start, 2, bytes, order),
            new Storage(smaller, start, 1, bytes, order))
        .limit(space.group() == GaugeGroup.SU2 ? 1 : rows == 3 ? 2 : 3)
        .filter(storage -> storage.length() == length)
        .findFirst()
        .orElseThrow(
            () ->
                length < length()
                    ? Disk.cutShort(file, start + length, start + length())
                    : Disk.damaged(
                        file,
                        Text.format(
                            "it holds %d bytes of links, where its header calls for %d",
                            length, length())));
  }

  /** The same for links that end the file, but for a final newline or padding. */
  Storage filling(FileChannel channel, Path file) throws IOException {
    long length = channel.size() - start;
    return fittedTo(
        length > length() && isBlankFrom(channel, start + length()) ? length() : length, file);
  }

  /** Whether a file has only some white space or zeros from this byte on. */
  static boolean isBlankFrom(FileChannel channel, long from) throws IOException {
    return channel.size() - from <= LONGEST_PADDING
        && StandardCharsets.ISO_8859_1
            .decode(Disk.read(channel, from, LONGEST_PADDING))
            .chars()
            .allMatch(letter -> letter == 0 || Character.isWhitespace(letter));
  }

  /** The same with its least significant bytes first. */
  Storage littleEndian() {
    return new Storage(space, start, rows, bytes, ByteOrder.LITTLE_ENDIAN);
  }

  int siteBytes() {
    return DIRECTIONS * rows * 2 * space.group().colours() * bytes;
  }

  long length() {
    return (long) space.lattice().volume() * siteBytes();
  }

  /** Our number of the link that comes after so many others in the usual order. */
  int link(int count) {
    return count % DIRECTIONS * space.lattice().volume() + site(count / DIRECTIONS);
  }

  /** Our number of the site that has this rank when x runs fastest. */
  int site(int rank) {
    int site = 0;
    int rest = rank;
    for (int axis = 0; axis < DIRECTIONS; axis++) {
      int extent = space.lattice().extent(axis);
      site = site * extent + rest % extent;
      rest /= extent;
    }
    return site;
  }

  /** Reads the stored rows of one of a site's links. */
  void read(ByteBuffer site, int direction, double[] matrix) {
    int count = rows * 2 * space.group().colours();
    for (int k = 0; k < count; k++) {
      int at = (direction * count + k) * bytes;
      matrix[k] = bytes == Float.BYTES ? site.getFloat(at) : site.getDouble(at);
    }
  }

  /** Such as {@code SU(3) on 4x4x4x8, in big-endian doubles}. */
  String describe() {
    return Text.format(
        "SU(%d) on %s, in %s-endian %s",
        space.group().colours(),
        space.lattice(),
        order.equals(ByteOrder.BIG_ENDIAN) ? "big" : "little",
        bytes == Float.BYTES ? "floats" : "doubles");
  }
}
