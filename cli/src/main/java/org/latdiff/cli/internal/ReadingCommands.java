package org.latdiff.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.latdiff.Warning;
import org.latdiff.report.internal.Report;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Step;
import org.latdiff.workflow.Catalogue;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** The commands that give results for what exists already. */
final class ReadingCommands {
  private ReadingCommands() {}

  @Command(name = "measure", description = "Estimate the observables of an ensemble, with errors.")
  static final class MeasureCommand extends StepCommand {
    @Parameters(
        arity = "1..*",
        paramLabel = "ENSEMBLE",
        description = "A directory that generate, import, sample or scan wrote; or all its shards.")
    private List<Path> directories;

    @Option(names = "--json", description = "Print JSON instead of a table.")
    private boolean json;

    MeasureCommand() {
      super(Step.MEASURE.settings());
    }

    @Override
    public void run() {
      print(workflow().measure(directories, settings()), json);
    }
  }

  @Command(name = "fit", description = "Fit the mass and the amplitude of a correlator.")
  static final class FitCommand extends StepCommand {
    @Parameters(
        arity = "1..*",
        paramLabel = "ENSEMBLE|FILE",
        description =
            "An ensemble, or all its shards; or a history with a row for each configuration and a"
                + " column for each time. Several files are replicas.")
    private List<Path> sources;

    @Option(names = "--json", description = "Print JSON instead of a table.")
    private boolean json;

    FitCommand() {
      super(Step.FIT.settings());
    }

    @Override
    public void run() {
      print(workflow().fit(sources, settings()), json);
    }
  }

  @Command(
      name = "analyze",
      aliases = "analyse",
      description = "Give each column of a Monte Carlo history its mean, error and tau_int.")
  static final class AnalyzeCommand extends StepCommand {
    @Parameters(
        arity = "1..*",
        paramLabel = "FILE",
        description =
            "Text, .gz or .npy with a column for each observable; - is standard input. Several"
                + " files are replicas.")
    private List<Path> files;

    @Option(names = "--json", description = "Print JSON instead of a table.")
    private boolean json;

    AnalyzeCommand() {
      super(Step.ANALYZE.settings());
    }

    @Override
    public void run() {
      print(workflow().analyze(files, settings()), json);
    }
  }

  @Command(
      name = "report",
      description = "Write an HTML report on ensembles: a verdict, estimates and plots.")
  static final class ReportCommand extends StepCommand {
    @Parameters(
        arity = "1..*",
        paramLabel = "ENSEMBLE",
        description = "Draws, chains to compare them with, or the directory of a run or a scan.")
    private List<Path> directories;

    @Option(
        names = {"-o", "--output"},
        paramLabel = "FILE",
        description = "File for the report (default: report.html).")
    private Path output = Path.of("report.html");

    @Option(
        names = "--model",
        paramLabel = "FILE",
        description = "The model that drew them (default: looked for beside them).")
    private @Nullable Path model;

    ReportCommand() {
      super(List.of(AnalysisSettings.IMPROVE, AnalysisSettings.WITH));
    }

    @Override
    public void run() {
      List<Warning> warnings =
          Report.write(directories, model, settings(), output, threads(), console());
      console().print(Report.trust(warnings));
      warnings.forEach(console()::warn);
    }
  }

  @Command(
      name = "check",
      description =
          "Test a model on the theory's own fields, which can show a region that it misses.")
  static final class CheckCommand extends StepCommand {
    @Parameters(
        index = "0",
        paramLabel = "MODEL",
        description = "A file that train wrote, or a name from 'latdiff models'.")
    private Path model;

    @Parameters(
        index = "1..*",
        arity = "1..*",
        paramLabel = "ENSEMBLE",
        description = "Chains of its theory that training never saw; or all their shards.")
    private List<Path> directories;

    @Option(names = "--json", description = "Print JSON instead of a table.")
    private boolean json;

    CheckCommand() {
      super(Step.CHECK.settings());
    }

    @Override
    public void run() {
      print(workflow().check(model, directories, settings()), json);
    }
  }

  @Command(name = "race", description = "Ask whether a model is worth using: time it against HMC.")
  static final class RaceCommand extends StepCommand {
    @Parameters(
        paramLabel = "MODEL",
        description = "A file that train wrote, or a name from 'latdiff models'.")
    private Path model;

    @Option(names = "--json", description = "Print JSON instead of a table.")
    private boolean json;

    RaceCommand() {
      super(Step.RACE.settings());
    }

    @Override
    public void run() {
      print(workflow().race(model, settings()), json);
    }
  }

  @Command(name = "models", description = "List the models that come with latdiff.")
  static final class ModelsCommand implements Runnable {
    @ParentCommand private Supplier<Console> console;

    @Override
    public void run() {
      console.get().print(Catalogue.models());
    }
  }

  @Command(
      name = "completion",
      description = "Print shell completion for bash or zsh: source <(latdiff completion).")
  static final class CompletionCommand implements Runnable {
    @ParentCommand private Supplier<Console> console;

    @Spec private CommandSpec spec;

    @Override
    public void run() {
      console.get().print(AutoComplete.bash("latdiff", spec.root().commandLine()));
    }
  }
}
