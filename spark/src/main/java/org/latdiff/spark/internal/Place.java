package org.latdiff.spark.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;

/**
 * A file or directory on any of Hadoop's file systems, in a form that can travel to an executor.
 */
record Place(URI uri, Broadcast<SerializableConfiguration> settings) implements Serializable {
  /** Resolves a path or a URI on the driver, since executors have other working directories. */
  static Place of(String text, Broadcast<SerializableConfiguration> settings) {
    try {
      org.apache.hadoop.fs.Path path =
          text.contains("://")
              ? new org.apache.hadoop.fs.Path(text)
              : new org.apache.hadoop.fs.Path(Path.of(text).toAbsolutePath().normalize().toUri());
      return new Place(
          path.getFileSystem(settings.value().value()).makeQualified(path).toUri(), settings);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          "cannot write to '"
              + text
              + "' ("
              + Tasks.summary(e)
              + "); give -o a directory, or a URI that Hadoop knows",
          e);
    }
  }

  private org.apache.hadoop.fs.Path path() {
    return new org.apache.hadoop.fs.Path(uri);
  }

  /** Without the checksum files that Hadoop would put beside local ones. */
  private FileSystem system() throws IOException {
    FileSystem system = path().getFileSystem(settings.value().value());
    return system instanceof LocalFileSystem local ? local.getRaw() : system;
  }

  Place resolve(String name) {
    return new Place(new org.apache.hadoop.fs.Path(path(), name).toUri(), settings);
  }

  /** The same as a path, if this machine's own file system holds it. */
  Optional<Path> local() {
    return "file".equals(uri.getScheme()) ? Optional.of(Path.of(uri.getPath())) : Optional.empty();
  }

  /** For messages. */
  Path label() {
    return local().orElseGet(() -> Path.of(uri.getPath()));
  }

  boolean exists() throws IOException {
    return system().exists(path());
  }

  /** The names in a directory, sorted; none if it does not exist. */
  List<String> names() throws IOException {
    return exists()
        ? Arrays.stream(system().listStatus(path()))
            .map(entry -> entry.getPath().getName())
            .sorted()
            .toList()
        : List.of();
  }

  String text() throws IOException {
    try (InputStream in = system().open(path())) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  OutputStream create() throws IOException {
    return system().create(path(), true);
  }

  /** Gives a finished file its name. If another attempt was first, its file is as good. */
  void publishAs(Place target) throws IOException {
    system().mkdirs(target.path().getParent());
    if (!system().rename(path(), target.path()) && !target.exists()) {
      throw new IOException("cannot rename " + uri);
    }
  }

  /** Replaces a file, so that no reader sees half of it. */
  void write(Disk.Contents contents) throws IOException {
    Place partial = new Place(path().suffix(Disk.PARTIAL).toUri(), settings);
    try (OutputStream out = partial.create()) {
      contents.writeTo(out);
    }
    if (local().isEmpty()) {
      delete();
    }
    partial.publishAs(this);
  }

  void write(String text) throws IOException {
    write(out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  void delete() throws IOException {
    system().delete(path(), true);
  }
}
