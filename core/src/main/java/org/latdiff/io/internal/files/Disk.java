package org.latdiff.io.internal.files;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;
import tools.jackson.core.exc.JacksonIOException;

/** File operations that either happen whole or say why not. */
public final class Disk {
  /** Marks a file that is still being written. */
  public static final String PARTIAL = ".partial";

  /** The ending of a lock file's name. */
  public static final String LOCK = ".lock";

  /** The work that an interruption can cost. Tests shorten it. */
  public static final Duration BETWEEN_SAVES =
      Duration.ofMillis(Integer.getInteger("latdiff.saveMillis", 3000));

  private static final long LONGEST_TEXT = 1 << 24;

  /** Writes a file's bytes. */
  @FunctionalInterface
  public interface Contents {
    /** Writes them all. */
    void writeTo(OutputStream out) throws IOException;
  }

  /** One operation on a file. */
  @FunctionalInterface
  public interface Operation {
    /** Does it. */
    void run() throws IOException;
  }

  private Disk() {}

  /** Does part of the writing of a file, whose failure then names the file. */
  public static void writing(Path file, Operation operation) {
    try {
      operation.run();
    } catch (IOException e) {
      throw cannotWrite(file, e);
    }
  }

  /** Replaces a file in one step, so that no reader and no crash ever sees half of it. */
  public static void writeAtomically(Path file, byte[] bytes) {
    streamAtomically(file, out -> out.write(bytes));
  }

  /** The same for contents that are too long to hold. */
  public static void streamAtomically(Path file, Contents contents) {
    Path partial = sibling(file, PARTIAL);
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial))) {
        contents.writeTo(out);
      }
      try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw cannotWrite(file, e);
    } catch (JacksonIOException e) {
      throw cannotWrite(file, Objects.requireNonNull(e.getCause()));
    } finally {
      delete(partial);
    }
  }

  /** {@link #writeAtomically(Path, byte[])} for UTF-8 text. */
  public static void writeAtomically(Path file, String text) {
    writeAtomically(file, text.getBytes(StandardCharsets.UTF_8));
  }

  /** A small file, whole. */
  public static byte[] readSmall(Path file) {
    return readWhole(file, LONGEST_TEXT);
  }

  static byte[] readWhole(Path file, long limit) {
    try {
      if (Files.size(file) > limit) {
        throw new BadInputException(
            file + " is over " + (limit >> 20) + " MB, too large for its kind; check the path");
      }
      Require.heap("reading " + file, 4.0 * (double) Files.size(file));
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw cannotRead(file, e);
    }
  }

  /** The first kilobyte of a file, a character for each byte. */
  public static String opening(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(1024), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw cannotRead(file, e);
    }
  }

  /** Makes a directory for output, or refuses a place that cannot take any. */
  public static void prepareDirectory(Path directory) {
    try {
      if (!Files.isDirectory(directory)) {
        Files.createDirectories(directory);
      }
      if (!Files.isWritable(directory)) {
        throw new AccessDeniedException(directory.toString());
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot use " + directory + " as a directory: " + reason(e) + "; choose another `output`",
          e);
    }
  }

  /** Refuses to write over a file, or into a place that cannot take one. */
  public static void requireNew(Path file) {
    if (Files.exists(file)) {
      throw new BadInputException(file + " exists already; choose another name, or delete it");
    }
    prepareDirectory(Objects.requireNonNull(file.toAbsolutePath().getParent()));
  }

  /** The names in a directory, sorted; none if it does not exist. */
  public static List<String> names(Path directory) {
    if (!Files.isDirectory(directory)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      throw cannotRead(directory, e);
    }
  }

  /** The SHA-256 of some files, end to end. */
  public static String digest(Path... files) {
    MessageDigest sha = DigestUtils.getSha256Digest();
    for (Path file : files) {
      try (InputStream in = Files.newInputStream(file)) {
        DigestUtils.updateDigest(sha, in);
      } catch (IOException e) {
        throw cannotRead(file, e);
      }
    }
    return HexFormat.of().formatHex(sha.digest());
  }

  /** The SHA-256 of some bytes. */
  public static String digest(byte[] bytes) {
    return DigestUtils.sha256Hex(bytes);
  }

  public static Path sibling(Path file, String suffix) {
    return file.resolveSibling(file.getFileName() + suffix);
  }

  /** Deletes a directory of ours, with all that it holds. */
  public static void deleteTree(Path path) {
    if (!Files.isSymbolicLink(path)) {
      names(path).forEach(name -> deleteTree(path.resolve(name)));
    }
    delete(path);
  }

  /** The bytes of the files in a directory of ours, and below it. */
  public static double sizeOfTree(Path path) {
    return Files.isDirectory(path)
        ? names(path).stream().mapToDouble(name -> sizeOfTree(path.resolve(name))).sum()
        : (double) path.toFile().length();
  }

  /** The path, or the nearest above it that is a directory already. */
  static Path nearestDirectory(Path path) {
    return Stream.iterate(path.toAbsolutePath(), Objects::nonNull, Path::getParent)
        .filter(Files::isDirectory)
        .findFirst()
        .orElseThrow();
  }

  /** Refuses an output that cannot fit, before any of it is made. */
  public static void requireSpace(Path directory, double bytes) {
    File disk = nearestDirectory(directory).toFile();
    long free = disk.getUsableSpace();
    // A file system that cannot tell gives its size as zero.
    if (disk.getTotalSpace() > 0 && bytes > (double) free) {
      throw new BadInputException(
          Text.format(
              "the output needs %.1f MB and %s has %.1f MB free; make room, or choose another"
                  + " `output`",
              bytes / 1e6, directory, free / 1e6));
    }
  }

  public static void delete(Path file) {
    writing(file, () -> Files.deleteIfExists(file));
  }

  /** Up to {@code length} bytes from a position, little-endian; fewer if the file ends first. */
  public static ByteBuffer read(FileChannel channel, long position, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    int count = 0;
    while (buffer.hasRemaining() && count >= 0) {
      count = channel.read(buffer, position + buffer.position());
    }
    return buffer.flip();
  }

  /** Floats from a position in a file that is known to hold them. */
  public static float[] readFloats(Path file, long position, int count) {
    try (FileChannel channel = FileChannel.open(file)) {
      float[] values = new float[count];
      read(channel, position, Float.BYTES * count).asFloatBuffer().get(values);
      return values;
    } catch (IOException e) {
      throw cannotRead(file, e);
    }
  }

  /** Writes what remains of a buffer at a position. Threads may call this at once. */
  public static void write(FileChannel channel, long position, ByteBuffer bytes)
      throws IOException {
    for (long at = position; bytes.hasRemaining(); ) {
      at += channel.write(bytes, at);
    }
  }

  /** The refusal of a file that is not as its format says. */
  public static BadInputException damaged(Path file, String problem) {
    return new BadInputException(
        file + " is damaged: " + problem + "; restore it, or make it again");
  }

  /** The refusal of a file that ends too soon. */
  public static BadInputException cutShort(Path file, long has, long needs) {
    return new BadInputException(
        Text.format(
            "%s is cut short, at %d of %d bytes; copy it again, or make it again",
            file, has, needs));
  }

  /** The refusal of a file that cannot be read. */
  public static BadInputException cannotRead(Path file, IOException e) {
    return new BadInputException("cannot read " + file + ": " + reason(e) + "; check the path", e);
  }

  /** The failure of a write, with the way to go on. */
  public static UncheckedIOException cannotWrite(Path file, IOException e) {
    return new UncheckedIOException(
        "cannot write " + file + ": " + reason(e) + "; mend that and give the same command again",
        e);
  }

  private static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    if (e.getCause() instanceof OutOfMemoryError) {
      return "it is too large to map within this shell's ulimit -v";
    }
    String reason = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
    return Objects.requireNonNullElse(reason, e.getClass().getSimpleName());
  }

  /** The refusal of an output whose place is taken. */
  public static BadInputException otherWork(Object place, String what) {
    return new BadInputException(
        place + " holds other work (" + what + "); choose a new name for `output`");
  }

  /** Refuses a directory with any name in it but a lock's and those that are expected. */
  public static void requireOwn(Object directory, List<String> names, Predicate<String> expected) {
    for (String name : names) {
      if (!name.equals(LOCK) && !expected.test(name)) {
        throw otherWork(directory, name);
      }
    }
  }
}
