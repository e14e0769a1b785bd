package org.latdiff.io.internal.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A nameless file for unpacked data. The system removes it however the process ends. */
public final class Scratch implements AutoCloseable {
  private final Path directory;
  private @Nullable FileChannel channel;
  private long end;

  /** On the file system of an output, which is known to have room for data of this size. */
  public Scratch(Path output) {
    this.directory = Disk.nearestDirectory(output);
  }

  public FileChannel channel() {
    if (channel == null) {
      channel = nameless();
    }
    return channel;
  }

  /** A name in the same place that no file has. */
  public Path newName() {
    return directory.resolve(".latdiff-" + UUID.randomUUID());
  }

  /** Another such file, for the caller to close. */
  public FileChannel nameless() {
    try {
      return FileChannel.open(
          newName(),
          StandardOpenOption.CREATE_NEW,
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw Disk.cannotWrite(directory, e);
    }
  }

  /** Sets room aside, and returns where it begins. */
  public long reserve(long bytes) {
    Disk.requireSpace(directory, (double) bytes);
    end += bytes;
    return end - bytes;
  }

  public void write(long position, byte[] bytes, int from, int length) {
    write(channel(), position, bytes, from, length);
  }

  /** The same into another of its files. */
  public void write(FileChannel file, long position, byte[] bytes, int from, int length) {
    Disk.writing(directory, () -> Disk.write(file, position, ByteBuffer.wrap(bytes, from, length)));
  }

  @Override
  public void close() {
    if (channel != null) {
      Disk.writing(directory, channel::close);
    }
  }
}
