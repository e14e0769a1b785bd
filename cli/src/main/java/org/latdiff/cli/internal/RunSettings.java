package org.latdiff.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.training.Design;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.internal.util.Resources;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.TextFiles;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.toml.TomlMapper;

/** The settings of a whole run. Each table of the file holds the flags of one command. */
final class RunSettings {
  static final List<String> PRESETS =
      Theories.plugins().stream().flatMap(plugin -> plugin.presets().stream()).toList();
  private static final String EXTENSION = ".toml";

  private final String origin;
  private final SeedOption seed = new SeedOption();
  private final TheoryOptions theory = new TheoryOptions();
  private final GenerateOptions generate = new GenerateOptions();
  private final TrainOptions train = new TrainOptions();
  private final SampleOptions sample = new SampleOptions();
  private final SettingsTable top = new SettingsTable("", seed);
  private final Map<String, SettingsTable> tables = new LinkedHashMap<>();

  private RunSettings(String origin, String text) {
    this.origin = origin;
    tables.put("theory", new SettingsTable("theory", theory));
    tables.put("generate", new SettingsTable("generate", generate));
    tables.put("train", new SettingsTable("train", train));
    tables.put("sample", new SettingsTable("sample", sample));
    blamingOrigin(
        () -> tree(text).properties().forEach(entry -> set(entry.getKey(), entry.getValue())));
  }

  /** A preset by name, or else a file. */
  static RunSettings load(String source) {
    if (PRESETS.contains(source)) {
      return new RunSettings(
          source,
          Resources.text(
              Theories.plugins().stream()
                  .filter(plugin -> plugin.presets().contains(source))
                  .findAny()
                  .orElseThrow()
                  .getClass(),
              "presets/" + source + EXTENSION));
    }
    if (!source.endsWith(EXTENSION) && !Files.isRegularFile(Path.of(source))) {
      throw new BadInputException(Text.unknown("preset", source, PRESETS) + ", or a .toml file");
    }
    return read(Path.of(source));
  }

  static RunSettings read(Path file) {
    return new RunSettings(file.toString(), TextFiles.read(file));
  }

  /** Settings that came from {@code origin}, which refusals name. */
  static RunSettings parse(String origin, String text) {
    return new RunSettings(origin, text);
  }

  /** Replaces the lattice or a coupling. */
  void vary(String key, String value) {
    theory.replace(key, value);
  }

  /** The name of a preset, or of a file without its ending. */
  static String nameOf(String source) {
    return String.valueOf(Path.of(source).getFileName()).replaceFirst("(?<=.)\\.toml$", "");
  }

  private static JsonNode tree(String text) {
    try {
      return new TomlMapper().readTree(text);
    } catch (JacksonException e) {
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw new BadInputException(
          "not valid TOML"
              + line
              + " ("
              + e.getOriginalMessage()
              + "); write key = value, with text in"
              + " straight quotes and numbers as in 0.67",
          e);
    }
  }

  private void set(String key, JsonNode value) {
    SettingsTable table = tables.get(key);
    if (value.isObject()) {
      if (table == null) {
        throw new BadInputException(Text.unknown("table", key, tables.keySet()));
      }
      value.properties().forEach(entry -> table.set(entry.getKey(), entry.getValue()));
      return;
    }
    if (table != null) {
      throw new BadInputException(
          "'"
              + key
              + "' is a table; write ["
              + key
              + "] with its keys below, as --show-settings prints them");
    }
    for (Map.Entry<String, SettingsTable> home : tables.entrySet()) {
      if (home.getValue().has(key)) {
        throw new BadInputException(
            "'" + key + "' stands outside any table; move it under [" + home.getKey() + "]");
      }
    }
    top.set(key, value);
  }

  /** Applies the flags of {@code run} that were given. */
  void override(@Nullable Long newSeed, @Nullable Integer updates, @Nullable Double minutes) {
    if (newSeed != null) {
      top.set("seed", Json.tree(newSeed));
    }
    train.overrideBudget(updates, minutes);
  }

  /** Refuses whatever a later stage would refuse, so that no work is wasted. */
  void check(int threads) {
    blamingOrigin(
        () -> {
          generate.settings();
          sample.settings();

          SamplingJob.check(
              Training.check(theory(), training(), threads),
              theory(),
              sample.theory(theory()),
              sample.count(),
              threads);
        });
  }

  private void blamingOrigin(Runnable step) {
    try {
      step.run();
    } catch (BadInputException e) {
      throw new BadInputException(origin + ": " + e.getMessage(), e);
    }
  }

  /** Every setting, with the defaults written out. What is tuned while running is a comment. */
  String toToml() {
    SettingsTable trainTable = new SettingsTable("train", new TrainOptions());
    Settings resolved = training();
    resolved.keys().forEach(key -> trainTable.set(key.name(), Json.tree(resolved.get(key))));
    StringJoiner text = new StringJoiner("\n");
    text.add(
        "# Settings for 'latdiff run'. Each key is a flag of the command that names its table.");
    text.add(top.toToml(false));
    tables.forEach(
        (name, table) ->
            text.add((name.equals("train") ? trainTable : table).toToml(!name.equals("theory"))));
    return text.toString();
  }

  long seed() {
    return seed.value();
  }

  Theory theory() {
    return theory.theory();
  }

  GenerateOptions generate() {
    return generate;
  }

  Settings training() {
    return Design.complete(train.settings(), theory());
  }

  SampleOptions sample() {
    return sample;
  }
}
