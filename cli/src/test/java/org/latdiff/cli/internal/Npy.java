package org.latdiff.cli.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes .npy and .npz files as numpy does, with no code from the library. */
record Npy(String type, boolean fortran, int version, List<Integer> shape) {
  static Npy of(String type, Integer... shape) {
    return new Npy(type, false, 1, List.of(shape));
  }

  /** From each element's index in C order. A complex element is exp(i · value). */
  byte[] bytes(IntToDoubleFunction values) {
    String extents = shape.stream().map(extent -> extent + ",").collect(Collectors.joining(" "));
    byte[] header =
        ("{'descr': "
                + (type.startsWith("[") ? type : "'" + type + "'")
                + ", 'fortran_order': "
                + (fortran ? "True" : "False")
                + ", 'shape': ("
                + extents
                + "), }\n")
            .getBytes(StandardCharsets.US_ASCII);
    int count = shape.stream().reduce(1, Math::multiplyExact);
    ByteBuffer out =
        ByteBuffer.allocate(12 + header.length + 16 * count).order(ByteOrder.LITTLE_ENDIAN);
    out.put("\u0093NUMPY".getBytes(StandardCharsets.ISO_8859_1)).put((byte) version).put((byte) 0);
    (version == 1 ? out.putShort((short) header.length) : out.putInt(header.length)).put(header);
    out.order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int stored = 0; stored < count; stored++) {
      double value = values.applyAsDouble(fortran ? fromFortran(stored) : stored);
      switch (type.substring(1)) {
        case "f4" -> out.putFloat((float) value);
        case "i2" -> out.putShort((short) value);
        case "c16" -> out.putDouble(Math.cos(value)).putDouble(Math.sin(value));
        default -> out.putDouble(value);
      }
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private int fromFortran(int stored) {
    int index = 0;
    int rest = stored;
    for (int extent : shape) {
      index = index * extent + rest % extent;
      rest /= extent;
    }
    return index;
  }

  static byte[] zip(Map<String, byte[]> members, int level) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(level);
      for (Map.Entry<String, byte[]> member : new TreeMap<>(members).entrySet()) {
        ZipEntry entry = new ZipEntry(member.getKey());
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }
}
