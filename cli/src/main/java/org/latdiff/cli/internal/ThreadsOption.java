package org.latdiff.cli.internal;

import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Workers;
import picocli.CommandLine.Option;

/** The flag that every command takes. */
final class ThreadsOption {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores).")
  private int threads = Workers.allCores();

  int count() {
    return Require.inRange("threads", threads, 1, 4096);
  }
}
