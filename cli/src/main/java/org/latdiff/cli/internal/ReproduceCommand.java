package org.latdiff.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.latdiff.cli.internal.reproduce.ReproduceOptions;
import org.latdiff.cli.internal.reproduce.Reproduction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff reproduce}. */
@Command(name = "reproduce", description = "Make a table or figure of arXiv:2510.26081 again.")
final class ReproduceCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      description = "An item such as table1, or all. Leave it out for the list.")
  private @Nullable String name;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Directory for results and models (default: runs/paper).")
  private Path output = Path.of("runs", "paper");

  @Mixin private ReproduceOptions options;
  @Mixin private SeedOption seed;
  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    Console console = latdiff.console();
    if (name == null) {
      console.out().print(Reproduction.catalogue());
      return;
    }
    new Reproduction(name, options, new Stages(console, seed.value(), threads.count()), output)
        .run(
            text -> {
              console.out().println(text);
              console.flush();
            });
  }
}
