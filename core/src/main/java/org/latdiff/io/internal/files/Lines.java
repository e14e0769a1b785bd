package org.latdiff.io.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import org.latdiff.BadInputException;

/** The lines of a text file, one at a time in one array, so that millions cost no garbage. */
public final class Lines {
  static final int LONGEST = 1 << 20;

  /** Opens a terminal's code for a colour, which a letter ends. */
  private static final char ESCAPE = 0x1B;

  private final Path file;
  private final Reader reader;
  private final Omissions omissions;
  private final char[] block = new char[1 << 16];
  private char[] text = new char[256];
  private int at;
  private int end;
  private int length;
  private int number;
  private int omitted;
  private boolean afterReturn;
  private boolean ended;

  public Lines(InputStream in, Charset charset, Path file, Omissions omissions) {
    this.file = file;
    this.reader = new InputStreamReader(in, charset);
    this.omissions = omissions;
  }

  /** Moves to the next line, and returns whether there is one. An omitted line is empty. */
  public boolean next() throws IOException {
    length = 0;
    number++;
    boolean kept = !omissions.has(number);
    boolean begun = false;
    boolean colouring = false;
    ended = false;
    while (!ended && (at < end || refill())) {
      char c = block[at++];
      boolean secondHalf = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (c == '\n' || c == '\r') {
        ended = !secondHalf;
      } else {
        begun = true;
        if (colouring || c == ESCAPE) {
          colouring = c == ESCAPE || c == '[' || c == ';' || Character.isDigit(c);
        } else if (kept) {
          append(c >= ' ' && c < 0x7F ? c : plain(c));
        }
      }
    }
    omitted += begun && !kept ? 1 : 0;
    return begun || ended;
  }

  /** Whether the line has its line end, which only the last can lack. */
  public boolean isEnded() {
    return ended;
  }

  /** How many lines have been left out so far. */
  public int omitted() {
    return omitted;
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
              number,
              number == 1
                  ? "holds a NUL byte, so this is not a text file; save the columns as CSV"
                  : "holds a NUL byte, as a crash can leave; mend it, or leave it out with `omit`");
      case 0xFEFF, 0x200B, 0x001A, 0x000B, '\f' -> ' ';
      case 0x2212, 0x2010, 0x2011, 0x2012, 0x2013, 0x2014, 0xFE63, 0xFF0D -> '-';
      default -> Character.isSpaceChar(c) || c == 0x85 ? ' ' : c;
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
  public char[] text() {
    return text;
  }

  public int length() {
    return length;
  }

  /** Counted from 1. */
  public int number() {
    return number;
  }

  public BadInputException refusal(int line, String problem) {
    return new BadInputException(file + ", line " + line + ": " + problem);
  }
}
