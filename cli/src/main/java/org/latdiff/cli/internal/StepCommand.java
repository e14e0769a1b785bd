package org.latdiff.cli.internal;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.report.internal.Commands;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.theory.Theory;
import org.latdiff.workflow.Catalogue;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.Workflow;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** A command whose flags are settings of the library, which declares them. */
abstract class StepCommand implements Runnable {
  private static final Map<Class<?>, String> LABELS =
      Map.of(
          Integer.class,
          "N",
          Long.class,
          "N",
          Double.class,
          "X",
          Path.class,
          "PATH",
          List.class,
          "N,N",
          Lattice.class,
          "L0xL1",
          Map.class,
          "NAME=X");

  @ParentCommand private Supplier<Console> console;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores).")
  private int threads = Runtime.getRuntime().availableProcessors();

  private final List<Setting<?>> known;
  private final Map<OptionSpec, BiFunction<Settings, String, Settings>> readers =
      new LinkedHashMap<>();

  StepCommand(List<Setting<?>> known) {
    this.known = known;
  }

  /**
   * Gives each setting a flag, and with a theory's settings, each coupling of a built-in theory.
   */
  void addFlags(CommandSpec spec) {
    for (Setting<?> setting : known) {
      if (setting.equals(TheorySettings.COUPLINGS)) {
        add(spec, setting.name(), Map.class, setting.description(), StepCommand::withPair);
        Catalogue.theories().stream()
            .flatMap(theory -> theory.couplings().keySet().stream())
            .distinct()
            .forEach(
                name ->
                    add(
                        spec,
                        name,
                        Double.class,
                        "",
                        (settings, text) -> withCoupling(settings, name, text)));
      } else {
        add(
            spec,
            setting.name(),
            setting.type(),
            setting.description(),
            (settings, text) ->
                setting.parse(text) instanceof Map<?, ?> more
                    ? joined(settings, setting, more)
                    : settings.withText(setting, text));
      }
    }
  }

  private static Settings withPair(Settings settings, String pair) {
    String[] sides = pair.split("=", 2);
    if (sides.length < 2) {
      throw new BadInputException("cannot read --coupling " + pair + "; give NAME=X");
    }
    return withCoupling(settings, sides[0], sides[1]);
  }

  private static Settings withCoupling(Settings settings, String name, String value) {
    Settings alone = TheorySettings.withCoupling(Settings.NONE, name, value);
    return joined(settings, TheorySettings.COUPLINGS, alone.get(TheorySettings.COUPLINGS));
  }

  /** Each use of a flag that names things adds to what the earlier ones gave. */
  @SuppressWarnings("unchecked")
  private static Settings joined(Settings settings, Setting<?> setting, Map<?, ?> more) {
    Setting<Map<Object, Object>> named = (Setting<Map<Object, Object>>) setting;
    Map<Object, Object> all = new LinkedHashMap<>(settings.find(named).orElse(Map.of()));
    more.forEach(
        (name, value) -> {
          if (all.put(name, value) != null) {
            throw new BadInputException(name + " is given twice; give it once");
          }
        });
    return settings.with(named, all);
  }

  private void add(
      CommandSpec spec,
      String name,
      Class<?> type,
      String description,
      BiFunction<Settings, String, Settings> reader) {
    String help =
        name.equals("theory")
            ? Catalogue.theories().stream()
                .map(Theory::name)
                .collect(Collectors.joining(", ", "Built in: ", "."))
            : Catalogue.help(name);
    OptionSpec option =
        OptionSpec.builder(Commands.withFlags("`" + name + "`"))
            .type(
                type == Boolean.class
                    ? boolean.class
                    : type == Map.class ? String[].class : String.class)
            .paramLabel(LABELS.getOrDefault(type, "TEXT"))
            .description(Commands.withFlags(description + " " + help).strip().replace("%", "%%"))
            .build();
    spec.addOption(option);
    readers.put(option, reader);
  }

  /** What the flags that were given say. */
  Settings settings() {
    Settings settings = Settings.NONE;
    for (Map.Entry<OptionSpec, BiFunction<Settings, String, Settings>> flag : readers.entrySet()) {
      for (String text : flag.getKey().stringValues()) {
        settings = flag.getValue().apply(settings, text);
      }
    }
    return settings;
  }

  Console console() {
    return console.get();
  }

  Workflow workflow() {
    return Workflow.create().threads(threads).listener(console()).wording(console().wording());
  }

  /** For work outside the workflow, which checks the count all the same. */
  int threads() {
    workflow();
    return threads;
  }

  void print(Results results, boolean json) {
    console().print(json ? results.json() : results.text());
    results.checks().forEach(console()::warn);
  }
}
