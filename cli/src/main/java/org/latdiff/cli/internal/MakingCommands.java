package org.latdiff.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.latdiff.settings.Settings;
import org.latdiff.settings.Step;
import org.latdiff.settings.TheorySettings;
import org.latdiff.theory.Theory;
import org.latdiff.workflow.Catalogue;
import org.latdiff.workflow.Workflow;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** The commands that make ensembles and models. */
final class MakingCommands {
  private MakingCommands() {}

  @Command(
      name = "generate",
      description = "Generate an ensemble by self-tuning HMC, or by the heat bath.")
  static final class GenerateCommand extends StepCommand {
    @Mixin private Destination destination;

    GenerateCommand() {
      super(Stream.concat(TheorySettings.ALL.stream(), Step.GENERATE.settings().stream()).toList());
    }

    @Override
    public void run() {
      Theory theory = Catalogue.theory(settings());
      Settings own = settings().only(Step.GENERATE.settings());
      destination.deliver(
          console(),
          output -> workflow().generate(theory, own, output),
          (cluster, output) -> workflow().generate(theory, own, cluster, output));
    }
  }

  @Command(
      name = "import",
      description =
          "Make an ensemble of fields from .npy, .npz, HDF5 or gauge files, and check them.")
  static final class ImportCommand extends StepCommand {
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

    ImportCommand() {
      super(Step.IMPORT.settings());
    }

    @Override
    public void run() {
      workflow().importFields(files, settings(), output);
    }
  }

  @Command(
      name = "export",
      description = "Write each SU(N) field of an ensemble as a NERSC or ILDG file.")
  static final class ExportCommand extends StepCommand {
    @Parameters(
        arity = "1..*",
        paramLabel = "ENSEMBLE",
        description = "Its directory, or all its shards.")
    private List<Path> ensemble;

    @Option(
        names = {"-o", "--output"},
        required = true,
        paramLabel = "DIR",
        description = "Directory for the files.")
    private Path output = Path.of("");

    ExportCommand() {
      super(Step.EXPORT.settings());
    }

    @Override
    public void run() {
      workflow().export(ensemble, settings(), output);
    }
  }

  @Command(
      name = "train",
      description = "Train a diffusion model on an ensemble, or on several for their range.")
  static final class TrainCommand extends StepCommand {
    @Parameters(
        arity = "1..*",
        paramLabel = "ENSEMBLE",
        description =
            "A directory that generate wrote; or several, which differ in one or two couplings or"
                + " in their extents.")
    private List<Path> ensembles;

    @Option(
        names = {"-o", "--output"},
        required = true,
        paramLabel = "FILE",
        description = "File for the model, such as model.safetensors.")
    private Path output = Path.of("");

    TrainCommand() {
      super(Step.TRAIN.settings());
    }

    @Override
    public void run() {
      workflow().train(ensembles, settings(), output);
    }
  }

  @Command(
      name = "improve",
      description = "Train an estimator, with which measure --with gives far smaller errors.")
  static final class ImproveCommand extends StepCommand {
    @Parameters(
        arity = "1..*",
        paramLabel = "ENSEMBLE",
        description = "A directory of fields of the theory; or all its shards.")
    private List<Path> ensemble;

    @Option(
        names = {"-o", "--output"},
        required = true,
        paramLabel = "FILE",
        description = "File for the estimator, such as estimator.safetensors.")
    private Path output = Path.of("");

    ImproveCommand() {
      super(Step.IMPROVE.settings());
    }

    @Override
    public void run() {
      workflow().improve(ensemble, settings(), output);
    }
  }

  @Command(
      name = "sample",
      description = "Draw independent fields from a model, each with its log q.")
  static final class SampleCommand extends StepCommand {
    @Parameters(
        paramLabel = "MODEL",
        description = "A file that train wrote, or a name from 'latdiff models'.")
    private Path model;

    @Mixin private Destination destination;

    SampleCommand() {
      super(Step.SAMPLE.settings());
    }

    @Override
    public void run() {
      destination.deliver(
          console(),
          output -> workflow().sample(model, settings(), output),
          (cluster, output) -> workflow().sample(model, settings(), cluster, output));
    }
  }

  @Command(
      name = "merge",
      description = "Join shards into the files that a single run would have written.")
  static final class MergeCommand implements Runnable {
    @ParentCommand private Supplier<Console> console;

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
      Workflow.create().listener(console.get()).merge(shards, output);
    }
  }
}
