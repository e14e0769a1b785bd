package org.latdiff.io.internal.series;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.TextFiles;

/** The lines of a text file, one at a time in one array, so that millions cost no garbage. */
final class Lines implements Closeable {
  static final int LONGEST = 1 << 20;

  private final Path file;
  private final Reader reader;
  private final char[] block = new char[1 << 16];
  private char[] text = new char[256];
  private int at;
  private int end;
  private int length;
  private int number;
  private boolean afterReturn;

  Lines(Path file) throws IOException {
    this.file = file;
    this.reader =
        new InputStreamReader(
            Files.newInputStream(file),
            TextFiles.charset(Disk.opening(file).getBytes(StandardCharsets.ISO_8859_1)));
  }

  /** Moves to the next line, and returns whether there is one. */
  boolean next() throws IOException {
    length = 0;
    number++;
    while (at < end || refill()) {
      char c = block[at++];
      boolean secondHalf = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (c == '\n' || c == '\r') {
        if (!secondHalf) {
          return true;
        }
      } else {
        append(c >= ' ' && c < 0x7F ? c : plain(c));
      }
    }
    return length > 0;
  }

  private boolean refill() throws IOException {
    at = 0;
    end = reader.read(block);
    return end > 0;
  }

  /** Undoes what word processors and old editors do to spaces and minus signs. */
  private char plain(char c) {
    return switch (c) {
      case 0 ->
          throw refusal(
              number, "holds a NUL byte, so this is not a text file; save the columns as CSV");
      case 0xFEFF, 0x00A0, 0x202F, 0x2009, 0x200B, 0x001A, '\f' -> ' ';
      case 0x2212, 0x2013 -> '-';
      default -> c;
    };
  }

  private void append(char c) {
    if (length == text.length) {
      if (length >= LONGEST) {
        throw refusal(
            number,
            "is longer than the limit of "
                + LONGEST
                + " characters; put each measurement on a line of its own");
      }
      text = Arrays.copyOf(text, 2 * length);
    }
    text[length++] = c;
  }

  /** The current line, which the next overwrites. */
  char[] text() {
    return text;
  }

  int length() {
    return length;
  }

  /** Counted from 1. */
  int number() {
    return number;
  }

  BadInputException refusal(int line, String problem) {
    return new BadInputException(file + ", line " + line + ": " + problem);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
