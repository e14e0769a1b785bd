package org.latdiff.io.internal.files;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.latdiff.BadInputException;

/**
 * The bytes of a file, a pipe or standard input, unpacked. They are read once, and can be rewound
 * to a mark.
 */
public final class Input {
  private static final Path STANDARD = Path.of("-");
  private static final int BUFFER = 1 << 16;

  /** How other formats begin, and what to do about each. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "BZh91AY", "is packed by bzip2; pipe it in with bzcat, and give - as the file",
          "\u00FD7zXZ", "is packed by xz; pipe it in with xzcat, and give - as the file",
          "(\u00B5/\u00FD", "is packed by zstd; pipe it in with zstdcat, and give - as the file",
          "PK\u0003\u0004",
              "is a ZIP archive, such as .npz or .xlsx; save the table as CSV or .npy",
          "\u0089HDF", "is an HDF5 file; save the table as CSV or .npy");

  private Input() {}

  /** What messages call it. */
  public static Path name(Path file) {
    return file.equals(STANDARD) ? Path.of("standard input") : file;
  }

  public static BufferedInputStream open(Path file) throws IOException {
    boolean standard = file.equals(STANDARD);
    if (!standard && Files.isDirectory(file)) {
      throw new BadInputException(
          file + " is a directory; give a file, or use measure for an ensemble");
    }
    BufferedInputStream in = buffered(standard ? System.in : Files.newInputStream(file), !standard);
    try {
      if (opening(in).startsWith("\u001F\u008B")) {
        in = buffered(new GZIPInputStream(in, BUFFER), true);
      }
      String opening = opening(in);
      OTHER_FORMATS.forEach(
          (magic, problem) -> {
            if (opening.startsWith(magic)) {
              throw new BadInputException(name(file) + " " + problem);
            }
          });
      return in;
    } catch (IOException | BadInputException e) {
      in.close();
      throw e;
    }
  }

  /** The first bytes, a character for each. They stay to be read. */
  public static String opening(BufferedInputStream in) throws IOException {
    in.mark(8);
    String opening = new String(in.readNBytes(8), StandardCharsets.ISO_8859_1);
    in.reset();
    return opening;
  }

  private static BufferedInputStream buffered(InputStream source, boolean owned) {
    return new BufferedInputStream(
        new FilterInputStream(source) {
          /**
           * A pipe cannot say, and on a 0 gzip would stop after the first of several joined files.
           */
          @Override
          public int available() {
            return 1;
          }

          @Override
          public void close() throws IOException {
            if (owned) {
              super.close();
            }
          }
        },
        BUFFER);
  }
}
