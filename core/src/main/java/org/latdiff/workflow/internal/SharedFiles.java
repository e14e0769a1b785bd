package org.latdiff.workflow.internal;

import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.kernel.internal.Kernels;
import org.latdiff.workflow.Cluster;
import org.latdiff.workflow.Listener;

/** Files on a cluster's file system, written so that no reader sees half of one. */
public final class SharedFiles {
  private SharedFiles() {}

  public static String text(Cluster.Location file) throws IOException {
    try (InputStream in = file.open()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** The text of a file in a directory, if it is there. */
  public static Optional<String> find(Cluster.Location directory, String name) {
    try {
      return directory.names().contains(name)
          ? Optional.of(text(directory.resolve(name)))
          : Optional.empty();
    } catch (IOException e) {
      throw failure(directory.toString(), e);
    }
  }

  /** For the one writer of a small file. */
  public static void replace(Cluster.Location directory, String name, String text)
      throws IOException {
    Cluster.Location partial = directory.resolve(name + Disk.PARTIAL);
    try (OutputStream out = partial.create()) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    if (directory.local().isEmpty()) {
      directory.resolve(name).delete();
    }
    partial.renameTo(directory.resolve(name));
  }

  /**
   * Makes a directory in local scratch space, and copies it over. Each file is written apart, among
   * the attempts, and then renamed, with any settings first and the file that marks it finished
   * last. So a repeat leaves no duplicate.
   */
  public static void make(
      Consumer<Path> maker, Cluster.Location target, String last, Cluster.Location attempts)
      throws IOException {
    if (target.names().contains(last)) {
      return;
    }
    Path scratch = Files.createTempDirectory("latdiff");
    try {
      maker.accept(scratch);
      upload(scratch, target, last, attempts);
    } finally {
      Disk.deleteTree(scratch);
    }
  }

  private static void upload(Path from, Cluster.Location to, String last, Cluster.Location attempts)
      throws IOException {
    for (String name :
        Disk.names(from).stream()
            .sorted(
                Comparator.comparing((String own) -> own.equals(last))
                    .thenComparing(own -> !own.equals(Run.SETTINGS)))
            .toList()) {
      upload(from.resolve(name), to.resolve(name), last, attempts);
    }
    if (Files.isRegularFile(from)) {
      Cluster.Location attempt = attempts.resolve(UUID.randomUUID().toString());
      try (OutputStream out = attempt.create()) {
        Files.copy(from, out);
      }
      attempt.renameTo(to);
    }
  }

  /** Shares parts out, and warns if any machine ran its part slowly. */
  public static void share(
      Cluster cluster,
      String task,
      int count,
      Cluster.Parts parts,
      boolean mayOverlap,
      Listener listener)
      throws IOException {
    Cluster.Parts withEngine =
        index -> parts.run(index) + (Kernels.isVectorised() ? "" : KERNEL.description());
    cluster.share(task, count, withEngine, mayOverlap).stream()
        .filter(engine -> !engine.isEmpty())
        .distinct()
        .forEach(
            engine ->
                listener.warn(
                    Warning.note(
                        "slow-engine",
                        "an executor ran without the vector path, and many times slower than it"
                            + " could: "
                            + engine)));
  }

  public static BadInputException notShared(Cluster.Location directory) {
    return new BadInputException(
        "the executors' parts are not in "
            + directory
            + "; give `output` a file system that every machine shares");
  }

  public static UncheckedIOException failure(String output, IOException e) {
    String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
    return new UncheckedIOException(
        "cannot finish " + output + ": " + cause + "; mend that and give the same command again",
        e);
  }
}
