package org.latdiff.spark.internal;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;
import org.latdiff.BadInputException;
import org.latdiff.workflow.Cluster;

/** A file or directory on any of Hadoop's file systems. */
record HadoopLocation(URI uri, SerializableConfiguration settings) implements Cluster.Location {
  /** Resolves a path or a URI on the driver, since executors have other working directories. */
  static HadoopLocation of(String text, SerializableConfiguration settings) {
    try {
      Path path =
          text.matches("\\w[\\w+.-]+:/.*")
              ? new Path(text)
              : new Path(new File(text).toPath().toAbsolutePath().normalize().toUri());
      return new HadoopLocation(
          path.getFileSystem(settings.value()).makeQualified(path).toUri(), settings);
    } catch (IOException | RuntimeException | LinkageError e) {
      // Hadoop wraps a file system's missing class in a bare RuntimeException.
      boolean lacksClass =
          e instanceof LinkageError || e.getCause() instanceof ClassNotFoundException;
      throw new BadInputException(
          "cannot write to '"
              + text
              + "' ("
              + SparkCluster.summary(e)
              + "); "
              + (lacksClass
                  ? "put that file system's jars on the class path, with LATDIFF_CLASSPATH or"
                      + " spark-submit --jars"
                  : "give -o a directory, or a URI that Hadoop knows"),
          e);
    }
  }

  private Path path() {
    return new Path(uri);
  }

  /** Without the checksum files that Hadoop would put beside local ones. */
  private FileSystem system() throws IOException {
    FileSystem system = path().getFileSystem(settings.value());
    return system instanceof LocalFileSystem local ? local.getRaw() : system;
  }

  @Override
  public HadoopLocation resolve(String name) {
    return new HadoopLocation(new Path(path(), name).toUri(), settings);
  }

  @Override
  public Optional<java.nio.file.Path> local() {
    return "file".equals(uri.getScheme())
        ? Optional.of(java.nio.file.Path.of(uri.getPath()))
        : Optional.empty();
  }

  @Override
  public List<String> names() throws IOException {
    return system().exists(path())
        ? Arrays.stream(system().listStatus(path()))
            .map(entry -> entry.getPath().getName())
            .sorted()
            .toList()
        : List.of();
  }

  @Override
  public InputStream open() throws IOException {
    return system().open(path());
  }

  @Override
  public OutputStream create() throws IOException {
    return system().create(path(), true);
  }

  @Override
  public void renameTo(Cluster.Location target) throws IOException {
    Path to = ((HadoopLocation) target).path();
    system().mkdirs(to.getParent());
    if (!system().rename(path(), to) && !system().exists(to)) {
      throw new IOException("cannot rename " + uri);
    }
  }

  @Override
  public void delete() throws IOException {
    system().delete(path(), true);
  }

  @Override
  public String toString() {
    return local().map(Object::toString).orElse(uri.toString());
  }
}
