package org.latdiff.io.internal.files;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.latdiff.BadInputException;

/**
 * Keeps a second job from writing to the same place. The operating system holds the lock, so a
 * killed job leaves none behind, only an empty file that the next job takes over.
 */
public record OutputLock(Path file, FileChannel channel) implements AutoCloseable {
  /** Takes the lock on a directory, which is made if need be. */
  public static OutputLock onDirectory(Path directory) {
    Disk.prepareDirectory(directory);
    return take(directory.resolve(Disk.LOCK), directory);
  }

  /** Takes the lock on a file that need not exist yet. */
  public static OutputLock onFile(Path output) {
    Disk.prepareDirectory(Objects.requireNonNull(output.toAbsolutePath().getParent()));
    return take(Disk.sibling(output, Disk.LOCK), output);
  }

  private static OutputLock take(Path file, Path output) {
    try {
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (isTaken(channel)) {
        channel.close();
        throw new BadInputException(
            "another job is writing " + output + "; wait for it, or choose another `output`");
      }
      return new OutputLock(file, channel);
    } catch (IOException e) {
      throw Disk.cannotWrite(file, e);
    }
  }

  private static boolean isTaken(FileChannel channel) {
    try {
      return channel.tryLock() == null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return true;
    } catch (IOException noLocking) {
      // Some cluster file systems are mounted without locks, and must still be usable.
      return false;
    }
  }

  @Override
  public void close() {
    Disk.delete(file);
    Disk.writing(file, channel::close);
  }
}
