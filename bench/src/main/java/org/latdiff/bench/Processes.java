package org.latdiff.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.util.internal.Text;

/** Whole commands through the launcher, in a scratch directory. A heap is shown by capping it. */
final class Processes implements AutoCloseable {
  private final Path scratch;

  private Processes() throws IOException, InterruptedException {
    this.scratch = Files.createTempDirectory("latdiff-bench");
    // Builds the program, if need be.
    seconds("", "--version");
  }

  private double seconds(String javaOptions, String line) throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(List.of(Path.of("latdiff").toAbsolutePath().toString()));
    words.addAll(List.of(line.split(" ", -1)));
    Path log = scratch.resolve("log");
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .directory(scratch.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().merge("JAVA_OPTS", javaOptions, (given, own) -> given + " " + own);
    long start = System.nanoTime();
    if (builder.start().waitFor() != 0) {
      throw new IOException(line + " failed: " + Files.readString(log));
    }
    return (double) (System.nanoTime() - start) / 1e9;
  }

  static String start() throws IOException, InterruptedException {
    try (Processes run = new Processes()) {
      double[] times = new double[9];
      for (int i = 0; i < times.length; i++) {
        times[i] = run.seconds("", "--help");
      }
      Arrays.sort(times);
      return Text.format(
          "latdiff --help: %.2f s, the median of %d", times[times.length / 2], times.length);
    }
  }

  /** Memory does not depend on the steps, so few are taken. */
  static String heap() throws IOException, InterruptedException {
    try (Processes run = new Processes()) {
      String cap = "-Xmx64m -Xmn16m";
      return Text.format(
          "a million draws of 8x8 in a heap of 64 MB: sampled in %.0f s, measured in %.1f s",
          run.seconds(cap, "sample phi4-8 -n 1000000 --solver euler --steps 1 -o drawn"),
          run.seconds(cap, "measure drawn"));
    }
  }

  static String merge() throws IOException, InterruptedException {
    StringJoiner text = new StringJoiner("\n");
    String cap = "-Xmx32m -Xmn8m";
    try (Processes run = new Processes()) {
      run.seconds("", "generate --theory u1 --lattice 8x8 --beta 1 -o hmc");
      run.seconds("", "train hmc --width 4 --site-layers 0 --updates 200 -o model");
      for (int count = 30_000; count <= 3_000_000; count *= 10) {
        String shards = "";
        for (int shard = 0; shard < 3; shard++) {
          run.seconds(
              "",
              Text.format(
                  "sample model -n %d --solver euler --steps 1 --shard %d/3 -o %d-%d",
                  count, shard, count, shard));
          shards += " " + count + "-" + shard;
        }
        text.add(
            Text.format(
                "%d draws of U(1) on 8x8 in a heap of 32 MB: merged in %.1f s, measured in %.1f s",
                count,
                run.seconds(cap, "merge -o " + count + shards),
                run.seconds(cap, "measure" + shards)));
      }
    }
    return text.toString();
  }

  static String spark() throws IOException, InterruptedException {
    try (Processes run = new Processes()) {
      run.seconds("", "sample phi4-8 -n 32 --spark local[2] -o built");
      double threads = run.seconds("", "sample phi4-16 -n 49152 --threads 2 -o threads");
      double spark = run.seconds("", "sample phi4-16 -n 49152 --spark local[2] -o spark");
      return Text.format(
          "49152 draws of phi4-16: %.0f s on two threads, %.0f s on local[2]; %.2f times",
          threads, spark, spark / threads);
    }
  }

  @Override
  public void close() {
    Disk.deleteTree(scratch);
  }
}
