package org.latdiff.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.latdiff.cli.internal.report.Commands;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.internal.util.Require;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;
import org.latdiff.workflow.internal.Race;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff race}. */
@Command(name = "race", description = "Ask whether a model is worth using: time it against HMC.")
final class RaceCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Parameters(
      paramLabel = "MODEL",
      description = "A file that train wrote, or a name from 'latdiff models'.")
  private Path file;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Processor time of each runner (default: 20).")
  private double seconds = 20;

  @Option(
      names = "--lattice",
      paramLabel = "L0xL1",
      description = "Lattice to race on (default: the model's).")
  private @Nullable String lattice;

  @Option(names = "--json", description = "Print JSON instead of a table.")
  private boolean json;

  @Mixin private SeedOption seed;
  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    TrainedModel model = ModelFile.open(file).model();
    Theory theory =
        lattice == null
            ? model.theory()
            : TrainedModel.move(model.theory(), Lattice.parse(lattice));
    Console console = latdiff.console();
    Race race =
        Race.run(
            model,
            theory,
            Require.positive("seconds", seconds),
            seed.value(),
            threads.count(),
            console.progress());
    console.out().print(json ? race.json(Commands::withFlags) : race.text());
    console.flush();
    race.warnings().forEach(console::warn);
  }
}
