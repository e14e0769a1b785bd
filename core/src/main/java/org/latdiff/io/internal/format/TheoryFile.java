package org.latdiff.io.internal.format;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.TextFiles;
import org.latdiff.io.internal.files.Toml;
import org.latdiff.theory.internal.formula.Definition;
import org.latdiff.theory.internal.formula.FormulaTheory;
import org.latdiff.util.internal.Text;
import tools.jackson.databind.JsonNode;

/** A theory's definition as TOML. */
public final class TheoryFile {
  /** The key by which a definition is told from other settings. */
  public static final String ACTION = "action";

  /** Those of a definition. */
  public static final List<String> KEYS =
      List.of("name", "field", "components", ACTION, "couplings", "observables");

  private static final String SUFFIX = ".toml";
  private static final String UNNAMED = "formula";

  private TheoryFile() {}

  /** Whether what stands for a theory is a file or an inline table, and not a name. */
  public static boolean isDefinition(String source) {
    return isInline(source)
        || source.toLowerCase(Locale.ROOT).endsWith(SUFFIX)
        || source.contains("/")
        || source.contains("\\");
  }

  /** Whether it is an inline table. */
  public static boolean isInline(String source) {
    return source.stripLeading().startsWith("{");
  }

  /** Reads a file or an inline table. */
  public static Definition load(String source) {
    return isInline(source)
        ? Toml.read("the theory", "theory = " + source, tree -> of(tree.path("theory"), UNNAMED))
        : read(Path.of(source));
  }

  /** Reads a file, whose own name is that of a theory that gives none. */
  public static Definition read(Path file) {
    return Toml.read(
        file.toString(), TextFiles.read(file), tree -> of(tree, stem(file.toString())));
  }

  /** Reads the text of a file. */
  public static Definition parse(String text) {
    return Toml.read("the theory", text, tree -> of(tree, UNNAMED));
  }

  /** The name of a file, without its folder and its ending. */
  public static String stem(String file) {
    String stem = file.replaceFirst("(?s).*[/\\\\]", "").replaceFirst("(?i)\\.toml$", "");
    return stem.matches("[\\p{L}\\p{N}][\\p{L}\\p{N} ._+-]{0,63}") ? stem : UNNAMED;
  }

  /** The definition in a table, whose formulas have been parsed, or a refusal. */
  public static Definition of(JsonNode table, String usualName) {
    checkKeys(table);
    Definition.Field field =
        Text.choice("field", text(table, "field").orElse("real"), Definition.Field.class);
    Map<String, Double> couplings = new LinkedHashMap<>();
    entries(table, "couplings")
        .forEach(
            (name, value) -> {
              Toml.require(
                  value.isNumber(), "the coupling " + name, value, "a number without quotes");
              couplings.put(name, value.numberValue().doubleValue());
            });
    Map<String, String> observables = new LinkedHashMap<>();
    entries(table, "observables")
        .forEach(
            (name, value) -> {
              Toml.require(
                  value.isString(), "the observable " + name, value, "a formula in quotes");
              observables.put(name, value.asString());
            });
    return FormulaTheory.parsed(
        new Definition(
            text(table, "name").orElse(usualName),
            field,
            components(table, field),
            text(table, ACTION).orElseThrow(),
            couplings,
            observables));
  }

  private static void checkKeys(JsonNode table) {
    if (table.path("theory").isObject()) {
      throw new BadInputException(
          "it has the settings of a run, and not a theory alone; give it to run, or name a file"
              + " with action = \"...\" at its top");
    }
    for (String key : table.propertyNames()) {
      if (!KEYS.contains(key)) {
        throw new BadInputException(
            key.equals("lattice")
                ? "a theory holds for any extents; take the key lattice out, and give `lattice`"
                    + " with the command"
                : Text.unknown("key", Text.printable(key), KEYS)
                    + (table.path(key).isNumber() ? ", and put couplings under [couplings]" : ""));
      }
    }
    if (!table.has(ACTION)) {
      boolean below =
          Stream.of("couplings", "observables").anyMatch(key -> table.path(key).has(ACTION));
      throw new BadInputException(
          below
              ? "the action stands inside a table; move it above the first [table]"
              : "there is no action; add one, as in action = \"(phi[1] - phi)^2 + phi^4\"");
    }
  }

  private static int components(JsonNode table, Definition.Field field) {
    JsonNode value = table.path("components");
    if (field.geometry().hasComponents() == value.isMissingNode()) {
      throw new BadInputException(
          value.isMissingNode()
              ? "the field is a " + Text.word(field) + "; give its length, as in components = 3"
              : "only vectors have components; leave them out, or give field = \"vector\"");
    }
    if (value.isMissingNode()) {
      return 1;
    }
    Toml.require(value.isInt(), "components", value, "a small whole number without quotes");
    return value.asInt();
  }

  private static Optional<String> text(JsonNode table, String key) {
    JsonNode value = table.path(key);
    Toml.require(value.isMissingNode() || value.isString(), key, value, "text in quotes");
    return value.stringValueOpt();
  }

  private static Map<String, JsonNode> entries(JsonNode table, String key) {
    JsonNode value = table.path(key);
    Toml.require(
        value.isMissingNode() || value.isObject(),
        key,
        value,
        "a table [" + key + "] of name = value");
    Map<String, JsonNode> entries = new LinkedHashMap<>();
    value.properties().forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
    return entries;
  }
}
