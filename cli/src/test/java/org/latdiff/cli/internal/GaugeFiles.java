package org.latdiff.cli.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;

/**
 * Gauge files that are written here, byte by byte from the formats' descriptions, and not by the
 * code under test.
 */
final class GaugeFiles {
  static final int[] EXTENTS = {2, 3, 2, 4};
  static final int VOLUME = 48;

  private GaugeFiles() {}

  /** The links of a field in the order of the files: t, z, y, x, direction, row, column, part. */
  static byte[] links(double[] field, int colours, int rows, int bytes, ByteOrder order) {
    ByteBuffer data = ByteBuffer.allocate(VOLUME * 4 * rows * colours * 2 * bytes).order(order);
    for (int rank = 0; rank < VOLUME; rank++) {
      int site = ((rank % 2 * 3 + rank / 2 % 3) * 2 + rank / 6 % 2) * 4 + rank / 12;
      for (int k = 0; k < 4 * rows * colours * 2; k++) {
        double value =
            field[
                (k / (rows * colours * 2) * VOLUME + site) * colours * colours * 2
                    + k % (rows * colours * 2)];
        if (bytes == 4) {
          data.putFloat((float) value);
        } else {
          data.putDouble(value);
        }
      }
    }
    return data.array();
  }

  static int[] words(byte[] data, ByteOrder order) {
    int[] words = new int[data.length / 4];
    ByteBuffer.wrap(data).order(order).asIntBuffer().get(words);
    return words;
  }

  static int rotated(int[] words, int modulus) {
    return IntStream.range(0, words.length)
        .map(i -> Integer.rotateLeft(words[i], i % modulus))
        .reduce(0, (a, b) -> a ^ b);
  }

  static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }

  static byte[] nersc(String keys, byte[] data, ByteOrder order) {
    return joined(
        ascii(
            "BEGIN_HEADER\n"
                + "DIMENSION_1=2\n"
                + "DIMENSION_2 = 3\n"
                + " DIMENSION_3 =  2\n"
                + "DIMENSION_4 = 4\n"
                + "ENSEMBLE_LABEL = \n"
                + keys
                + "\nCHECKSUM = "
                + Integer.toHexString(Arrays.stream(words(data, order)).sum())
                + "\nEND_HEADER\n"),
        data);
  }

  /** With the sites in reverse, and a list that says so, if asked. */
  static byte[] milc(double[] field, ByteOrder order, boolean listed) {
    byte[] natural = links(field, 3, 3, 4, order);
    ByteBuffer list = ByteBuffer.allocate(listed ? 4 * VOLUME : 0).order(order);
    byte[] data = natural.clone();
    for (int place = 0; place < VOLUME && listed; place++) {
      list.putInt(VOLUME - 1 - place);
      System.arraycopy(natural, (VOLUME - 1 - place) * 288, data, place * 288, 288);
    }
    ByteBuffer header = ByteBuffer.allocate(88).order(order).putInt(20_103);
    Arrays.stream(EXTENTS).forEach(header::putInt);
    header.position(84).putInt(listed ? 1 : 0);
    ByteBuffer sums =
        ByteBuffer.allocate(8)
            .order(order)
            .putInt(rotated(words(data, order), 29))
            .putInt(rotated(words(data, order), 31));
    return joined(header.array(), list.array(), sums.array(), data);
  }

  /** Of SU(3), on a lattice whose extents are even. */
  static byte[] openQcd(double[] field, int[] extents, double plaquette) {
    int volume = field.length / 72;
    ByteBuffer file = ByteBuffer.allocate(24 + 8 * field.length).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.of(3, 0, 1, 2).forEach(axis -> file.putInt(extents[axis]));
    file.putDouble(3 * plaquette);
    for (int rank = 0; rank < volume; rank++) {
      int[] x = {
        rank / extents[2] / extents[1] % extents[0],
        rank / extents[2] % extents[1],
        rank % extents[2],
        rank / extents[2] / extents[1] / extents[0]
      };
      for (int k = 0; k < 8 && Arrays.stream(x).sum() % 2 == 1; k++) {
        int mu = new int[] {3, 0, 1, 2}[k / 2];
        int[] y = x.clone();
        y[mu] = Math.floorMod(y[mu] - k % 2, extents[mu]);
        int at =
            18
                * (mu * volume
                    + ((y[0] * extents[1] + y[1]) * extents[2] + y[2]) * extents[3]
                    + y[3]);
        Arrays.stream(field, at, at + 18).forEach(file::putDouble);
      }
    }
    return file.array();
  }

  static byte[] gzipped(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  static byte[] record(String type, byte[] contents) {
    return ByteBuffer.allocate(144 + (contents.length + 7) / 8 * 8)
        .putInt(0x456789AB)
        .putInt(0x0001C000)
        .putLong(contents.length)
        .put(ascii(type))
        .position(144)
        .put(contents)
        .array();
  }

  static String checksum(byte[] data) {
    int length = data.length / VOLUME;
    int[] crcs =
        IntStream.range(0, VOLUME)
            .map(
                rank -> {
                  CRC32 crc = new CRC32();
                  crc.update(data, rank * length, length);
                  return (int) crc.getValue();
                })
            .toArray();
    return "<suma>"
        + Integer.toHexString(rotated(crcs, 29))
        + "</suma><sumb>"
        + Integer.toHexString(rotated(crcs, 31))
        + "</sumb>";
  }

  static byte[] ildg(String prologue, String elements, byte[] data) {
    return joined(
        record("unknown", ascii("hello")),
        record(
            "ildg-format",
            ascii(
                "\n"
                    + prologue
                    + "<ildgFormat>"
                    + elements
                    + "<lx>2</lx><ly> 3 </ly><lz>2</lz><lt>4</lt></ildgFormat>\0")),
        record("ildg-binary-data", data),
        record("scidac-checksum", ascii(checksum(data))));
  }

  static byte[] scidac(byte[] data) {
    return joined(
        record("scidac-private-file-xml", ascii("<dims>2 3 2 4 </dims>")),
        record("scidac-private-record-xml", ascii("<precision>F</precision><colors>3</colors>")),
        record("scidac-binary-data", data),
        record("scidac-checksum", ascii(checksum(data))));
  }
}
