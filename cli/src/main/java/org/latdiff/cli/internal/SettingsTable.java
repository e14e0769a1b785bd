package org.latdiff.cli.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.files.Json;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import tools.jackson.databind.JsonNode;

/** A TOML table bound to a group of flags, so that each setting is declared once. */
final class SettingsTable {
  private static final int COMMENT_COLUMN = 24;

  private final String name;
  private final Map<String, OptionSpec> options = new LinkedHashMap<>();

  /** An empty name stands for the keys above the first table. */
  SettingsTable(String name, Object flags) {
    this.name = name;
    for (OptionSpec option : CommandSpec.forAnnotatedObject(flags).options()) {
      String key = option.longestName().replaceFirst("^-+", "");
      options.put(key.equals(name) ? "name" : key, option);
    }
  }

  boolean has(String key) {
    return options.containsKey(key.replace('_', '-'));
  }

  void set(String key, JsonNode value) {
    OptionSpec option = options.get(key.replace('_', '-'));
    if (option == null) {
      String kind = name.isEmpty() ? "top-level key" : "[" + name + "] key";
      throw new BadInputException(Text.unknown(kind, key, options.keySet()));
    }
    option.setValue(convert(key, value, option.type()));
  }

  private static Object convert(String key, JsonNode value, Class<?> type) {
    if (type == Map.class) {
      require(
          value.isObject() && value.valueStream().allMatch(JsonNode::isNumber),
          key,
          value,
          "numbers by name, as in {inertia = 2.0}");
      return value
          .propertyStream()
          .collect(
              Collectors.toMap(
                  Map.Entry::getKey,
                  entry -> entry.getValue().asDouble(),
                  (a, b) -> b,
                  TreeMap::new));
    }
    if (type == String.class) {
      // A list of numbers is the natural way to write extents or widths.
      boolean list = value.isArray() && value.valueStream().allMatch(JsonNode::isIntegralNumber);
      require(list || value.isString(), key, value, "text in quotes");
      return list
          ? value
              .valueStream()
              .map(JsonNode::toString)
              .collect(Collectors.joining(key.equals("lattice") ? "x" : ","))
          : value.asString();
    }
    if (type == boolean.class) {
      require(value.isBoolean(), key, value, "true or false");
      return value.asBoolean();
    }
    if (type == Double.class) {
      require(value.isNumber(), key, value, "a number without quotes");
      return value.numberValue().doubleValue();
    }
    if (type == long.class) {
      require(
          value.isNumber() && value.canConvertToLong(),
          key,
          value,
          "a whole number without quotes");
      return value.asLong();
    }
    require(
        value.isNumber() && value.canConvertToInt(),
        key,
        value,
        "a whole number below 2^31, without quotes");
    return value.asInt();
  }

  private static void require(boolean holds, String key, JsonNode value, String wanted) {
    if (!holds) {
      throw new BadInputException(key + " is " + value + "; give " + wanted);
    }
  }

  /** The table with a comment on each key, and if asked the keys without a value as comments. */
  String toToml(boolean withUnset) {
    StringBuilder text = new StringBuilder(name.isEmpty() ? "" : "[" + name + "]\n");
    options.forEach(
        (key, option) -> {
          Object value = option.getValue();
          if (value != null || withUnset) {
            String entry = value == null ? "# " + key + " =" : key + " = " + toml(value);
            String gap = " ".repeat(Math.max(1, COMMENT_COLUMN - entry.length()));
            text.append(entry)
                .append(gap)
                .append("# ")
                .append(String.join(" ", option.description()))
                .append('\n');
          }
        });
    return text.toString();
  }

  private static String toml(Object value) {
    return value instanceof Map<?, ?> map
        ? map.entrySet().stream()
            .map(entry -> Json.compact(entry.getKey()) + " = " + entry.getValue())
            .collect(Collectors.joining(", ", "{", "}"))
        : Json.compact(value);
  }

  /** The values of some flags, as the settings of the same names. */
  static Settings of(Object flags, List<Setting<?>> known) {
    Settings settings = Settings.NONE;
    CommandSpec spec = CommandSpec.forAnnotatedObject(flags);
    for (Setting<?> setting : known) {
      Object value = spec.findOption(setting.name()).getValue();
      settings = value == null ? settings : settings.withText(setting, value.toString());
    }
    return settings;
  }
}
