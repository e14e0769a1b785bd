package org.latdiff.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.latdiff.io.internal.store.Shards;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff merge}. */
@Command(
    name = "merge",
    description = "Join shards into the files that a single run would have written.")
final class MergeCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Parameters(
      arity = "1..*",
      paramLabel = "DIR",
      description = "Every shard of one run, in any order.")
  private List<Path> shards;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "Directory for the ensemble.")
  private Path output = Path.of("");

  @Override
  public void run() {
    latdiff.console().note((Shards.merge(shards, output) ? "wrote " : "already done: ") + output);
  }
}
