package org.latdiff.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.io.internal.foreign.ImportedEnsemble;
import org.latdiff.io.internal.foreign.Scratch;
import org.latdiff.io.internal.store.EnsembleOutput;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.internal.Theories;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff import}. */
@Command(
    name = "import",
    description = "Make an ensemble of fields from .npy, .npz or HDF5 files, and check them.")
final class ImportCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "One file, one for each configuration, or a directory of them.")
  private List<Path> files;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "Directory for the ensemble.")
  private Path output = Path.of("");

  @Mixin private TheoryOptions theory;

  @Option(
      names = "--convention",
      paramLabel = "NAME",
      description =
          "phi4: latdiff (default) or hopping, with --kappa; factorial, quarter, half or unit, with"
              + " --mass2.")
  private String convention = "latdiff";

  @Option(
      names = "--dataset",
      paramLabel = "NAME",
      description = "The array within a file; * matches one for each configuration.")
  private @Nullable String dataset;

  @Option(
      names = "--units",
      paramLabel = "NAME",
      description = "Of angles: radians (default), pi, turns or degrees.")
  private String units = "radians";

  @Option(
      names = "--direction-axis",
      paramLabel = "END",
      description = "Of links: first or last, where the shape leaves it open.")
  private @Nullable String directionAxis;

  @Option(
      names = "--swap-directions",
      description = "Of links: direction 0 runs along the lattice's last axis.")
  private boolean swapDirections;

  @Option(
      names = "--chains",
      paramLabel = "N",
      description = "Equal independent chains, end to end (default: 1).")
  private int chains = 1;

  @Option(
      names = "--skip",
      paramLabel = "N",
      description = "Configurations to drop from the start of each chain.")
  private int skip;

  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    ImportedEnsemble.Claim claim =
        new ImportedEnsemble.Claim(
            theory.example(), theory.lattice(), theory.couplings(), convention);
    Settings settings = SettingsTable.of(this, ImportSettings.ALL);
    Console console = latdiff.console();
    Stages stages = new Stages(console, 0, threads.count());
    try (Scratch scratch = new Scratch(output)) {
      ImportedEnsemble ensemble =
          ImportedEnsemble.read(files, claim, settings, scratch, console.progress());
      String contents = ensemble.size() + " fields of " + Theories.describe(ensemble.theory());
      EnsembleOutput.Planner planner =
          earlier -> {
            ensemble.notes().forEach(console::note);
            return EnsembleJob.copying(ensemble);
          };
      stages.deliver(new Work(ensemble.request(), planner, new byte[0], plan -> contents), output);
    }
  }
}
