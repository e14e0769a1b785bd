package org.latdiff.cli.internal;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.paper.internal.ReproduceOptions;
import org.latdiff.paper.internal.Reproduction;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.workflow.Catalogue;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.Workflow;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that go through every step. */
final class RunCommands {
  private RunCommands() {}

  /** The flags that replace settings of a run. */
  private static final List<Setting<?>> OVERRIDES =
      List.of(
          TheorySettings.LATTICE,
          TheorySettings.COUPLINGS,
          JobSettings.SEED,
          TrainingSettings.UPDATES,
          TrainingSettings.MINUTES,
          JobSettings.FROM,
          JobSettings.FRESH,
          JobSettings.RANGE);

  /** The settings of a preset or a file under some flags, each coupling of which replaces one. */
  private static Settings overridden(String source, Settings flags) {
    Settings stored = Catalogue.settings(source);
    Map<String, Double> couplings =
        new TreeMap<>(stored.find(TheorySettings.COUPLINGS).orElse(Map.of()));
    flags.find(TheorySettings.COUPLINGS).ifPresent(couplings::putAll);
    return stored.with(flags).with(TheorySettings.COUPLINGS, couplings);
  }

  /** For the help. */
  static final class Presets implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Catalogue.presets().iterator();
    }
  }

  @Command(
      name = "run",
      description =
          "Generate, train, sample, measure and report, from a preset or a settings file.")
  static final class RunCommand extends StepCommand {
    @Parameters(
        paramLabel = "PRESET|FILE.toml",
        completionCandidates = Presets.class,
        description =
            "${COMPLETION-CANDIDATES}, or a file of settings or of a theory. Flags replace its"
                + " settings.")
    private String source;

    @Option(
        names = {"-o", "--output"},
        paramLabel = "DIR",
        description = "Directory for the results (default: runs/NAME).")
    private @Nullable Path output;

    @Option(
        names = "--show-settings",
        description = "Print the settings as a file to edit, and stop.")
    private boolean showSettings;

    RunCommand() {
      super(OVERRIDES);
    }

    @Override
    public void run() {
      Workflow workflow = workflow();
      Settings settings = overridden(source, settings());
      String text;
      try {
        text = workflow.describe(settings);
      } catch (BadInputException e) {
        throw new BadInputException(source + ": " + e.getMessage(), e);
      }
      if (showSettings) {
        console().print(text);
        return;
      }
      String name =
          String.valueOf(Path.of(source).getFileName()).replaceFirst("(?<=.)\\.toml$", "");
      Results results = workflow.run(settings, output != null ? output : Path.of("runs", name));
      console().note("");
      print(results, false);
    }
  }

  @Command(
      name = "scan",
      description = "Do a run at each of several couplings or lattices, with curves between them.")
  static final class ScanCommand extends StepCommand {
    @Parameters(
        paramLabel = "PRESET|FILE.toml",
        description = "The settings that every point shares, as for run.")
    private String source;

    @Option(
        names = "--vary",
        required = true,
        paramLabel = "KEY=A,B",
        description = "A coupling or 'lattice', and its values; repeat it for a grid.")
    private List<String> varied = List.of();

    @Mixin private Destination destination;

    ScanCommand() {
      super(Stream.concat(OVERRIDES.stream(), Stream.of(JobSettings.NO_MODEL)).toList());
    }

    @Override
    public void run() {
      Map<String, List<String>> axes = new LinkedHashMap<>();
      for (String axis : varied) {
        String[] sides = axis.split("=", 2);
        if (sides.length < 2 || axes.put(sides[0], List.of(sides[1].split(",", -1))) != null) {
          throw new BadInputException(
              "cannot read --vary "
                  + axis
                  + "; give each key once with its values, as in beta=1,2,3");
        }
      }
      Settings shared = overridden(source, settings());
      destination.deliver(
          console(),
          output -> print(workflow().scan(shared, axes, output), false),
          (cluster, output) -> print(workflow().scan(shared, axes, cluster, output), false));
    }
  }

  @Command(name = "reproduce", description = "Make a table or figure of arXiv:2510.26081 again.")
  static final class ReproduceCommand extends StepCommand {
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

    ReproduceCommand() {
      super(List.of(JobSettings.SEED));
    }

    @Override
    public void run() {
      if (name == null) {
        console().print(Reproduction.catalogue());
        return;
      }
      new Reproduction(
              name, options, settings().get(JobSettings.SEED), threads(), console(), output)
          .run(text -> console().print(text + "\n"));
    }
  }
}
