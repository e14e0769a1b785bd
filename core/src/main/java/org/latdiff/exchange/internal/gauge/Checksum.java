package org.latdiff.exchange.internal.gauge;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.latdiff.io.internal.files.Disk;

/**
 * The checksums of gauge files. Each sees the stored bytes site by site, in the order of the file.
 */
abstract class Checksum {
  /**
   * The sum of the words, or two sums of words that are rotated by their place modulo 29 and 31.
   */
  final int[] sums;

  private Checksum(int count) {
    this.sums = new int[count];
  }

  /** Takes the bytes of the site at this place in the file, and leaves the buffer as it is. */
  abstract void add(ByteBuffer site, long place);

  void addRotated(int word, long place) {
    sums[0] ^= Integer.rotateLeft(word, (int) (place % 29));
    sums[1] ^= Integer.rotateLeft(word, (int) (place % 31));
  }

  /** In hexadecimal. */
  static String text(int[] sums) {
    return Arrays.stream(sums).mapToObj(Integer::toHexString).collect(Collectors.joining(" "));
  }

  /** Reads one sum, or refuses the file. */
  static int parse(String text, Path file) {
    if (!text.matches("(0[xX])?0{0,8}[0-9a-fA-F]{1,8}")) {
      throw Disk.damaged(file, "its checksum is not a hexadecimal number");
    }
    return Integer.parseUnsignedInt(text.replaceFirst("^0[xX]", ""), 16);
  }

  static Checksum nersc() {
    return new Checksum(1) {
      @Override
      void add(ByteBuffer site, long place) {
        for (int at = 0; at < site.limit(); at += Integer.BYTES) {
          sums[0] += site.getInt(at);
        }
      }
    };
  }

  static Checksum scidac() {
    CRC32 crc = new CRC32();
    return new Checksum(2) {
      @Override
      void add(ByteBuffer site, long place) {
        crc.reset();
        crc.update(site.duplicate());
        addRotated((int) crc.getValue(), place);
      }
    };
  }

  static Checksum milc() {
    return new Checksum(2) {
      @Override
      void add(ByteBuffer site, long place) {
        int words = site.limit() / Integer.BYTES;
        for (int word = 0; word < words; word++) {
          addRotated(site.getInt(word * Integer.BYTES), place * words + word);
        }
      }
    };
  }
}
