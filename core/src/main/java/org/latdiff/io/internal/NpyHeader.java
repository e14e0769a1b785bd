package org.latdiff.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The header of a .npy file.
 *
 * @param type numpy's description of an element, such as {@code <f4}
 * @param length its length in bytes, and so the position of the data
 */
record NpyHeader(String type, boolean fortranOrder, List<Long> shape, int length) {
  private static final String MAGIC = "\u0093NUMPY";
  private static final int ALIGNMENT = 64;
  private static final int LONGEST = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?[a-zA-Z]\\d{0,2})['\"]");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*)\\)");
  private static final Pattern EXTENT = Pattern.compile("\\d{1,18}");

  /** The bytes of a version 1.0 header for an array in C order. */
  static byte[] encode(String type, List<Long> shape) {
    String dictionary =
        "{'descr': '" + type + "', 'fortran_order': False, 'shape': " + tuple(shape) + ", }";
    int prefix = MAGIC.length() + 4;
    int padding = Math.floorMod(-(prefix + dictionary.length() + 1), ALIGNMENT);
    String text = dictionary + " ".repeat(padding) + "\n";
    return ByteBuffer.allocate(prefix + text.length())
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MAGIC.getBytes(StandardCharsets.ISO_8859_1))
        .put(new byte[] {1, 0})
        .putShort((short) text.length())
        .put(text.getBytes(StandardCharsets.US_ASCII))
        .array();
  }

  /** A shape as Python prints it. */
  static String tuple(List<Long> shape) {
    String extents = shape.stream().map(Object::toString).collect(Collectors.joining(", "));
    return "(" + extents + (shape.size() == 1 ? ",)" : ")");
  }

  /** Reads a header of version 1, 2 or 3. */
  static NpyHeader read(FileChannel channel, Path file) throws IOException {
    ByteBuffer start = Disk.read(channel, 0, MAGIC.length() + 6);
    if (start.remaining() < start.capacity()) {
      throw Disk.cutShort(file, channel.size(), ALIGNMENT);
    }
    int version = start.get(MAGIC.length());
    if (!new String(start.array(), StandardCharsets.ISO_8859_1).startsWith(MAGIC)
        || version < 1
        || version > 3) {
      throw Disk.damaged(file, "it is not a .npy file");
    }
    int sizeAt = MAGIC.length() + 2;
    int size = version == 1 ? Short.toUnsignedInt(start.getShort(sizeAt)) : start.getInt(sizeAt);
    if (size < 0 || size > LONGEST) {
      throw Disk.damaged(file, "its header claims an impossible length");
    }
    int textAt = sizeAt + (version == 1 ? Short.BYTES : Integer.BYTES);
    if (channel.size() < textAt + size) {
      throw Disk.cutShort(file, channel.size(), (long) textAt + size);
    }
    String text = new String(Disk.read(channel, textAt, size).array(), StandardCharsets.ISO_8859_1);
    List<Long> shape =
        EXTENT
            .matcher(entry(SHAPE, text, file))
            .results()
            .map(match -> Long.valueOf(match.group()))
            .toList();
    return new NpyHeader(
        entry(TYPE, text, file), entry(ORDER, text, file).equals("True"), shape, textAt + size);
  }

  private static String entry(Pattern pattern, String text, Path file) {
    Matcher matcher = pattern.matcher(text);
    if (!matcher.find()) {
      throw Disk.damaged(file, "its header does not describe an array of plain numbers");
    }
    return matcher.group(1);
  }
}
