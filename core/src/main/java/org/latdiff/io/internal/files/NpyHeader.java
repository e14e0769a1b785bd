package org.latdiff.io.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The header of a .npy file.
 *
 * @param type numpy's description of an element, such as {@code <f4}
 * @param length its length in bytes, and so the position of the data
 */
public record NpyHeader(String type, boolean fortranOrder, List<Long> shape, int length) {
  /** The type of any array whose elements have named fields. */
  public static final String RECORD_TYPE = "record";

  private static final String MAGIC = "\u0093NUMPY";
  private static final int ALIGNMENT = 64;
  private static final int LONGEST = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?[a-zA-Z][\\w\\[\\]]{0,12})['\"]");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*)\\)");
  private static final Pattern RECORD = Pattern.compile("['\"]descr['\"]\\s*:\\s*\\[");
  private static final Pattern EXTENT = Pattern.compile("\\d+");
  private static final int MOST_AXES = 32;

  /** The bytes of a version 1.0 header for an array in C order. */
  public static byte[] encode(String type, List<Long> shape) {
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
  public static String tuple(List<Long> shape) {
    String extents = shape.stream().map(Object::toString).collect(Collectors.joining(", "));
    return "(" + extents + (shape.size() == 1 ? ",)" : ")");
  }

  /** Extents, as the shape of an array. */
  public static List<Long> shape(int... extents) {
    return Arrays.stream(extents).asLongStream().boxed().toList();
  }

  /** Reads a header of version 1, 2 or 3. */
  public static NpyHeader read(InputStream in, Path file) throws IOException {
    int sizeAt = MAGIC.length() + 2;
    byte[] start = take(in, sizeAt, 0, file);
    int version = start[MAGIC.length()];
    if (!isOpening(new String(start, StandardCharsets.ISO_8859_1)) || version < 1 || version > 3) {
      throw Disk.damaged(file, "it is not a .npy file of format 1 to 3");
    }
    int textAt = sizeAt + (version == 1 ? Short.BYTES : Integer.BYTES);
    int size =
        ByteBuffer.wrap(Arrays.copyOf(take(in, textAt - sizeAt, sizeAt, file), Integer.BYTES))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getInt();
    if (size < 0 || size > LONGEST) {
      throw Disk.damaged(
          file, "its header claims a length beyond the limit of " + LONGEST + " bytes");
    }
    String text = new String(take(in, size, textAt, file), StandardCharsets.ISO_8859_1);
    List<String> extents =
        EXTENT.matcher(entry(SHAPE, text, file)).results().map(MatchResult::group).toList();
    if (extents.size() > MOST_AXES || extents.stream().anyMatch(digits -> digits.length() > 18)) {
      throw Disk.damaged(file, "its header claims an impossible shape");
    }
    String type = RECORD.matcher(text).find() ? RECORD_TYPE : entry(TYPE, text, file);
    return new NpyHeader(
        type,
        entry(ORDER, text, file).equals("True"),
        extents.stream().map(Long::valueOf).toList(),
        textAt + size);
  }

  /** Whether a file that opens with these characters is a .npy file. */
  public static boolean isOpening(String opening) {
    return opening.startsWith(MAGIC);
  }

  private static byte[] take(InputStream in, int count, int position, Path file)
      throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw Disk.cutShort(file, (long) position + bytes.length, (long) position + count);
    }
    return bytes;
  }

  private static String entry(Pattern pattern, String text, Path file) {
    Matcher matcher = pattern.matcher(text);
    if (!matcher.find()) {
      throw Disk.damaged(file, "its header does not describe an array of plain numbers");
    }
    return matcher.group(1);
  }
}
