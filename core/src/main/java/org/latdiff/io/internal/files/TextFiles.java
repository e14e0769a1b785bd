package org.latdiff.io.internal.files;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Text files as people save them. */
public final class TextFiles {
  private TextFiles() {}

  /**
   * A small file, as UTF-16 if it says or looks so and otherwise as UTF-8. Bytes of a legacy code
   * page become replacement characters: harmless in a comment, and refused anywhere else.
   */
  public static String read(Path file) {
    byte[] bytes = Disk.readSmall(file);
    return new String(bytes, charset(bytes))
        .replace("\uFEFF", "")
        .replace('\u00A0', ' ')
        .replace('\u2212', '-')
        .replaceAll("\r\n?", "\n");
  }

  /** The encoding of a text that opens with these bytes. */
  public static Charset charset(byte[] bytes) {
    if (bytes.length < 2) {
      return StandardCharsets.UTF_8;
    }
    if ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE) || bytes[1] == 0) {
      return StandardCharsets.UTF_16LE;
    }
    boolean bigEndian = (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF) || bytes[0] == 0;
    return bigEndian ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
  }
}
