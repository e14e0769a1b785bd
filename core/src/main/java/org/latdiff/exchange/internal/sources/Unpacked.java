package org.latdiff.exchange.internal.sources;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Scratch;

/** The contents of a file, whether or not it is gzipped. */
public final class Unpacked {
  private static final int BUFFER = 1 << 16;

  private Unpacked() {}

  private static boolean isGzipped(Path file) {
    return Disk.opening(file).startsWith("\u001F\u008B");
  }

  /** From their start. */
  public static InputStream stream(Path file) throws IOException {
    boolean gzipped = isGzipped(file);
    InputStream in = Files.newInputStream(file);
    try {
      return gzipped ? new GZIPInputStream(in, BUFFER) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Their first kilobyte, a character for each byte. */
  public static String opening(Path file) {
    try (InputStream in = stream(file)) {
      return new String(in.readNBytes(1024), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** In any order. Gzipped contents take room on the disk until the channel is closed. */
  public static FileChannel channel(Path file, Scratch scratch) throws IOException {
    if (!isGzipped(file)) {
      return FileChannel.open(file);
    }
    FileChannel channel = scratch.nameless();
    try {
      unpack(file, channel, scratch);
      return channel;
    } catch (RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /** As an archive, which can only be opened by a name. */
  public static ZipFile zip(Path file, Scratch scratch) throws IOException {
    if (!isGzipped(file)) {
      return new ZipFile(file.toFile());
    }
    Path copy = scratch.newName();
    try (FileChannel channel =
        FileChannel.open(copy, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      unpack(file, channel, scratch);
      return new ZipFile(copy.toFile(), ZipFile.OPEN_READ | ZipFile.OPEN_DELETE);
    } finally {
      Disk.delete(copy);
    }
  }

  private static void unpack(Path file, FileChannel into, Scratch scratch) {
    try (InputStream in = stream(file)) {
      byte[] buffer = new byte[BUFFER];
      long at = 0;
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        scratch.write(into, at, buffer, 0, count);
        at += count;
      }
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** The refusal of a file whose reading or unpacking failed. */
  public static BadInputException unreadable(Path file, IOException e) {
    return e instanceof EOFException || e instanceof ZipException
        ? Disk.damaged(file, "it is cut short, or fails gzip's checksum")
        : Disk.cannotRead(file, e);
  }
}
