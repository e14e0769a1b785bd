package org.latdiff.workflow.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.internal.training.Design;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.TextFiles;
import org.latdiff.io.internal.files.Toml;
import org.latdiff.io.internal.format.TheoryFile;
import org.latdiff.io.internal.store.ShippedModels;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.theory.internal.formula.Definition;
import org.latdiff.theory.internal.formula.FormulaTheory;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Resources;
import org.latdiff.util.internal.Text;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The settings of a whole run as TOML, in which each table holds those of one step. */
public final class SettingsFile {
  private static final int COMMENT_COLUMN = 24;
  private static final String THEORY = "theory";
  private static final String RANGE = "range";

  /** In order. The keys above the first table are under the empty name. */
  private static final List<Map.Entry<String, List<Setting<?>>>> TABLES =
      List.of(
          Map.entry("", List.of(JobSettings.SEED)),
          Map.entry(THEORY, TheorySettings.ALL),
          Map.entry("generate", HmcSettings.ALL),
          Map.entry(
              "train",
              Stream.concat(
                      Stream.of(JobSettings.FROM, JobSettings.FRESH), TrainingSettings.ALL.stream())
                  .toList()),
          Map.entry(RANGE, List.of()),
          Map.entry("sample", SamplingSettings.ALL));

  private Settings settings = Settings.NONE;

  /** What has been set. TOML refuses a repeated key, but not a second way to write it. */
  private final List<String> named = new ArrayList<>();

  private SettingsFile() {}

  /** The names of the presets. */
  public static List<String> presets() {
    return TheoryPlugin.all().stream().flatMap(plugin -> plugin.presets().stream()).toList();
  }

  /** What the built-in theories say of a coupling or a setting. */
  public static String help(String name) {
    return TheoryPlugin.all().stream()
        .filter(plugin -> plugin.help().containsKey(name))
        .map(plugin -> plugin.example().name() + ": " + plugin.help().get(name) + ".")
        .collect(Collectors.joining(" "));
  }

  /** Any one theory of the name or the definition that some settings give. */
  static Theory example(Settings settings) {
    return Description.withComponents(
        definition(settings)
            .<Theory>map(FormulaTheory::anyOf)
            .orElseGet(() -> Theories.example(source(settings))),
        settings.find(TheorySettings.COMPONENTS));
  }

  private static String source(Settings settings) {
    return settings
        .find(TheorySettings.THEORY)
        .orElseThrow(
            () ->
                new BadInputException(
                    "no theory is named; give a .toml file, or one of "
                        + String.join(", ", Theories.names())));
  }

  /**
   * That of a theory which is a formula, with the couplings of the settings in place of its own.
   */
  public static Optional<Definition> definition(Settings settings) {
    return Optional.of(source(settings))
        .filter(source -> TheoryFile.isDefinition(source) && !Theories.names().contains(source))
        .map(TheoryFile::load)
        .map(own -> own.with(settings.find(TheorySettings.COUPLINGS).orElse(Map.of())));
  }

  /** The theory that some settings name. */
  public static Theory theory(Settings settings) {
    Lattice lattice = settings.find(TheorySettings.LATTICE).orElse(Lattice.of());
    Map<String, Double> couplings = settings.find(TheorySettings.COUPLINGS).orElse(Map.of());
    return Description.withComponents(
        definition(settings)
            .<Theory>map(own -> FormulaTheory.of(own, lattice))
            .orElseGet(() -> Theories.create(source(settings), lattice, couplings)),
        settings.find(TheorySettings.COMPONENTS));
  }

  /** A preset by name, or else a file of settings or of a theory. */
  public static Settings load(String source) {
    for (TheoryPlugin plugin : TheoryPlugin.all()) {
      if (plugin.presets().contains(source)) {
        return parse(source, Resources.text(plugin.getClass(), "presets/" + source + ".toml"));
      }
    }
    if (!source.endsWith(".toml") && !Files.isRegularFile(Path.of(source))) {
      throw new BadInputException(Text.unknown("preset", source, presets()) + ", or a .toml file");
    }
    // A model's or a theory's file is looked for beside the settings that name it.
    Settings read = parse(source, TextFiles.read(Path.of(source)));
    Settings settings =
        read.find(JobSettings.FROM)
            .filter(model -> !ShippedModels.names().contains(model.toString()))
            .map(model -> read.with(JobSettings.FROM, Path.of(source).resolveSibling(model)))
            .orElse(read);

    return settings
        .find(TheorySettings.THEORY)
        .filter(name -> TheoryFile.isDefinition(name) && !TheoryFile.isInline(name))
        .map(name -> TheoryFile.read(Path.of(source).resolveSibling(name)).inline())
        .map(inline -> settings.with(TheorySettings.THEORY, inline))
        .orElse(settings);
  }

  /** Reads text that came from {@code origin}, which refusals name. */
  public static Settings parse(String origin, String text) {
    return Toml.read(origin, text, tree -> new SettingsFile().read(tree, TheoryFile.stem(origin)));
  }

  private Settings read(JsonNode tree, String stem) {
    if (TheoryFile.KEYS.stream().skip(1).anyMatch(tree::has) && !tree.has(THEORY)) {
      return settings.with(TheorySettings.THEORY, TheoryFile.of(tree, stem).inline());
    }
    if (tree.path(THEORY) instanceof ObjectNode table && table.has(TheoryFile.ACTION)) {
      JsonNode typed = table.deepCopy().retain(TheoryFile.KEYS);
      settings = settings.with(TheorySettings.THEORY, TheoryFile.of(typed, stem).inline());
      table.remove(TheoryFile.KEYS);
    }
    tree.properties().forEach(entry -> setTop(entry.getKey(), entry.getValue()));
    Require.once(named);
    return settings;
  }

  /** The keys of a table. The couplings of built-in theories have their own, and no setting. */
  private static Map<String, Optional<Setting<?>>> keys(String table) {
    Map<String, Optional<Setting<?>>> keys = new LinkedHashMap<>();
    TABLES.stream()
        .filter(entry -> entry.getKey().equals(table))
        .flatMap(entry -> entry.getValue().stream())
        .forEach(
            setting ->
                keys.put(
                    setting.name().equals(table) ? "name" : setting.name(), Optional.of(setting)));
    if (table.equals(THEORY)) {
      TheoryPlugin.all()
          .forEach(
              plugin ->
                  plugin
                      .example()
                      .couplings()
                      .keySet()
                      .forEach(name -> keys.put(name, Optional.empty())));
    }
    return keys;
  }

  private void setTop(String key, JsonNode value) {
    List<String> tables = TABLES.stream().skip(1).map(Map.Entry::getKey).toList();
    if (value.isObject() != tables.contains(key)) {
      throw new BadInputException(
          value.isObject()
              ? Text.unknown("table", key, tables)
              : Text.format(
                  "'%s' is a table; write [%s] with its keys below, as `show-settings` prints them",
                  key, key));
    }
    if (value.isObject()) {
      value.properties().forEach(entry -> set(key, entry.getKey(), entry.getValue()));
      return;
    }
    for (String home : tables) {
      if (keys(home).containsKey(key.replace('_', '-'))) {
        throw new BadInputException(
            "'" + key + "' stands outside any table; move it under [" + home + "]");
      }
    }
    set("", key, value);
  }

  private void setRange(String name, JsonNode values) {
    Toml.require(
        values.isArray() && values.valueStream().allMatch(JsonNode::isNumber),
        name,
        values,
        "its limits, as in [0.4, 0.68]");
    Map<String, List<Double>> all =
        new TreeMap<>(settings.find(JobSettings.RANGE).orElse(Map.of()));
    all.put(name, values.valueStream().map(JsonNode::asDouble).toList());
    settings = settings.with(JobSettings.RANGE, all);
  }

  private void set(String table, String key, JsonNode value) {
    if (table.equals(RANGE)) {
      setRange(key, value);
      return;
    }
    Optional<Setting<?>> setting = keys(table).get(key.replace('_', '-'));
    if (setting == null) {
      throw new BadInputException(
          Text.unknown(
              table.isEmpty() ? "top-level key" : "[" + table + "] key",
              key,
              keys(table).keySet()));
    }
    if (setting.isEmpty()) {
      setCoupling(key, value);
    } else if (setting.get().type() == Map.class) {
      Toml.require(value.isObject(), key, value, "numbers by name, as in {inertia = 2.0}");
      value.properties().forEach(entry -> setCoupling(entry.getKey(), entry.getValue()));
    } else {
      named.add("[" + table + "] " + setting.get());
      settings = settings.withText(setting.get(), written(key, value, setting.get().type()));
    }
  }

  private void setCoupling(String name, JsonNode value) {
    named.add(name);
    settings = TheorySettings.withCoupling(settings, name, written(name, value, Double.class));
  }

  /** A value as it would stand after a flag. */
  private static String written(String key, JsonNode value, Class<?> type) {
    if (type == Boolean.class) {
      Toml.require(value.isBoolean(), key, value, "true or false");
    } else if (type == Double.class) {
      Toml.require(value.isNumber(), key, value, "a number without quotes");
    } else if (type == Integer.class || type == Long.class) {
      Toml.require(
          value.isNumber() && value.canConvertToLong(),
          key,
          value,
          "a whole number without quotes");
      return String.valueOf(value.asLong());
    } else if (value.isArray() && value.valueStream().allMatch(JsonNode::isIntegralNumber)) {
      // A list of numbers is the natural way to write extents or widths.
      return value
          .valueStream()
          .map(JsonNode::toString)
          .collect(Collectors.joining(type == Lattice.class ? "x" : ","));
    } else {
      Toml.require(value.isString(), key, value, "text in quotes");
    }
    return value.asString();
  }

  /** Every setting, with the defaults written out. What is tuned while running is a comment. */
  public static String text(Settings given) {
    Theory theory = theory(given);
    // The defaults of these come from their model or their data.
    boolean open = given.has(JobSettings.FROM) || given.has(JobSettings.RANGE);
    Settings all = open ? given : Design.complete(given, theory);
    Optional<Definition> definition = FormulaTheory.definitionOf(theory);
    Map<String, Double> couplings =
        new TreeMap<>(all.find(TheorySettings.COUPLINGS).orElse(Map.of()));
    StringBuilder text =
        new StringBuilder(
            "# Settings for 'latdiff run'. Each key is a flag of the command that names its"
                + " table.\n");
    for (String table : TABLES.stream().map(Map.Entry::getKey).toList()) {
      if (table.equals(RANGE)) {
        all.find(JobSettings.RANGE).ifPresent(range -> text.append(rangeTable(range)));
        continue;
      }
      text.append(table.isEmpty() ? "" : "\n[" + table + "]\n");
      if (table.equals(THEORY) && definition.isPresent()) {
        // Written out, so that a run does not depend on the theory's file.
        definition.get().toml().forEach((key, value) -> text.append(key + " = " + value + "\n"));
        Setting<Lattice> lattice = TheorySettings.LATTICE;
        text.append(line(lattice.name(), all.find(lattice), lattice.description()));
        continue;
      }
      keys(table)
          .forEach(
              (key, setting) -> {
                Optional<?> value =
                    setting.isPresent()
                        ? all.find(setting.get())
                        : Optional.ofNullable(couplings.remove(key));
                if (value.isPresent() ? !(value.get() instanceof Map) : !table.equals(THEORY)) {
                  text.append(
                      line(key, value, setting.map(Setting::description).orElse(help(key))));
                }
              });
      if (table.equals(THEORY) && !couplings.isEmpty()) {
        text.append(
            line("coupling", Optional.of(couplings), TheorySettings.COUPLINGS.description()));
      }
    }
    return text.toString();
  }

  private static String rangeTable(Map<String, List<Double>> range) {
    return new TreeMap<>(range)
        .entrySet().stream()
            .map(entry -> Json.compact(entry.getKey()) + " = " + entry.getValue() + "\n")
            .collect(Collectors.joining("", "\n[" + RANGE + "]\n", ""));
  }

  private static String line(String key, Optional<?> value, String comment) {
    String entry = value.map(given -> key + " = " + toml(given)).orElse("# " + key + " =");
    String gap = " ".repeat(Math.max(1, COMMENT_COLUMN - entry.length()));
    // In this file a setting is spelt by its bare name.
    return entry + gap + "# " + comment.replace("`", "") + "\n";
  }

  private static String toml(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> Json.compact(entry.getKey()) + " = " + entry.getValue())
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof Path path) {
      return Json.compact(path.toString());
    }
    return Json.compact(
        value instanceof Lattice || value instanceof List
            ? value.toString().replaceAll("[\\[\\] ]", "")
            : value);
  }
}
