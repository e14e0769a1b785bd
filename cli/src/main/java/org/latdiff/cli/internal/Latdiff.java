package org.latdiff.cli.internal;

import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Supplier;
import org.latdiff.BadInputException;
import org.latdiff.NumericalException;
import org.latdiff.workflow.Catalogue;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The top command, and the one place where failures become a line and an exit status. */
@Command(
    name = "latdiff",
    description =
        "Samples lattice field theories exactly, with symmetry-preserving diffusion models.",
    mixinStandardHelpOptions = true,
    versionProvider = Latdiff.Build.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    subcommands = {
      RunCommands.RunCommand.class,
      MakingCommands.GenerateCommand.class,
      MakingCommands.ImportCommand.class,
      MakingCommands.ExportCommand.class,
      MakingCommands.TrainCommand.class,
      MakingCommands.SampleCommand.class,
      MakingCommands.MergeCommand.class,
      ReadingCommands.MeasureCommand.class,
      MakingCommands.ImproveCommand.class,
      ReadingCommands.FitCommand.class,
      ReadingCommands.CheckCommand.class,
      ReadingCommands.AnalyzeCommand.class,
      ReadingCommands.ReportCommand.class,
      ReadingCommands.ModelsCommand.class,
      ReadingCommands.RaceCommand.class,
      FreeEnergyCommand.class,
      RunCommands.ScanCommand.class,
      RunCommands.ReproduceCommand.class,
      ReadingCommands.CompletionCommand.class
    })
public final class Latdiff implements Runnable, Supplier<Console> {
  private static final int FAILURE = 1;
  private static final int BAD_INPUT = 2;

  private final Console console;

  private Latdiff(Console console) {
    this.console = console;
  }

  static CommandLine parser(Console console) {
    CommandLine line = new CommandLine(new Latdiff(console));
    for (CommandLine command : Set.copyOf(line.getSubcommands().values())) {
      if (command.getCommand() instanceof StepCommand step) {
        step.addFlags(command.getCommandSpec());
      }
    }
    line.registerConverter(Path.class, Destination::path);
    line.setOut(console.out()).setErr(console.err()).setExpandAtFiles(false);
    line.setParameterExceptionHandler((e, unused) -> console.fail(explain(e), BAD_INPUT));
    line.setExecutionExceptionHandler((e, command, parsed) -> report(console, e));
    return line;
  }

  /** Runs one command, and returns its exit status. */
  public static int execute(Console console, String... args) {
    try {
      int status = parser(console).execute(args);
      return status != 0
          ? status
          : console.loss().map(lost -> console.fail(lost, FAILURE)).orElse(0);
    } catch (OutOfMemoryError e) {
      return console.fail(
          "out of memory ("
              + e.getMessage()
              + "); raise the heap with JAVA_OPTS=-Xmx<size>, or use fewer --threads",
          FAILURE);
    } finally {
      console.flush();
    }
  }

  private static int report(Console console, Exception e) throws Exception {
    String message = String.valueOf(e.getMessage());
    if (e instanceof BadInputException) {
      return console.fail(message, BAD_INPUT);
    }
    if (e instanceof InvalidPathException) {
      return console.fail(message + "; give a path that this system can spell", BAD_INPUT);
    }
    if (e instanceof NumericalException || e instanceof UncheckedIOException) {
      return console.fail(message, FAILURE);
    }
    throw e;
  }

  private static String explain(ParameterException e) {
    String guess =
        e instanceof UnmatchedArgumentException unmatched && !unmatched.getSuggestions().isEmpty()
            ? "did you mean " + String.join(" or ", unmatched.getSuggestions()) + "? Otherwise "
            : "";
    String command = e.getCommandLine().getCommandSpec().qualifiedName();
    boolean mayBeCoupling =
        e instanceof UnmatchedArgumentException unknown
            && unknown.isUnknownOption()
            && e.getCommandLine().getCommandSpec().findOption("--coupling") != null;
    guess += mayBeCoupling ? "give a coupling of your own as --coupling NAME=X, or " : "";
    return e.getMessage() + "; " + guess + "see '" + command + " --help'";
  }

  /** The console, which is all that a command asks of its parent. */
  @Override
  public Console get() {
    return console;
  }

  @Override
  public void run() {
    throw new BadInputException(
        "no command given; try 'latdiff run "
            + Catalogue.presets().get(0)
            + "', or see 'latdiff --help'");
  }

  /** What {@code --version} prints. */
  static final class Build implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "latdiff " + Catalogue.version() + " on Java " + System.getProperty("java.version"),
        "engine: " + Catalogue.engine(),
        "threads: " + Runtime.getRuntime().availableProcessors()
      };
    }
  }
}
