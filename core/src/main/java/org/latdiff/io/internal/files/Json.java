package org.latdiff.io.internal.files;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Collectors;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.EnumNamingStrategies;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The JSON of latdiff's files. Records map to objects, with their components in snake case. */
public final class Json {
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enumNamingStrategy(EnumNamingStrategies.KEBAB_CASE)
          .disable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .changeDefaultNullHandling(nulls -> JsonSetter.Value.forContentNulls(Nulls.FAIL))
          .defaultPrettyPrinter(
              new DefaultPrettyPrinter(
                      Separators.createDefaultInstance()
                          .withObjectNameValueSpacing(Separators.Spacing.AFTER))
                  .withObjectIndenter(new DefaultIndenter("  ", "\n")))
          .build();

  private Json() {}

  /** An empty object. */
  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  /** A value as the tree that reading its text would give, so that trees can be compared. */
  public static JsonNode tree(Object value) {
    return MAPPER.readTree(compact(value));
  }

  /** For JSON that is too long to hold. */
  public static JsonGenerator generator(OutputStream out) {
    return MAPPER.createGenerator(out);
  }

  /** On one line. */
  public static String compact(Object value) {
    return MAPPER.writeValueAsString(value);
  }

  /** Indented, with a final newline. */
  public static String pretty(Object value) {
    return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n";
  }

  /** Reads a small file, or refuses it. */
  public static JsonNode read(Path file) {
    return parse(
        new String(Disk.readSmall(file), StandardCharsets.UTF_8).replace("\uFEFF", ""), file);
  }

  /** Reads text that came from {@code source}, or refuses it as damaged. */
  public static JsonNode parse(String text, Path source) {
    try {
      return MAPPER.readTree(text);
    } catch (JacksonException e) {
      throw Disk.damaged(source, "its JSON does not parse");
    }
  }

  /** Reads a tree that came from {@code source}, or refuses it as damaged. */
  public static <T> T convert(JsonNode tree, Class<T> type, Path source) {
    if (tree.isMissingNode() || tree.isNull()) {
      throw Disk.damaged(source, "an entry is missing");
    }
    try {
      return MAPPER.treeToValue(tree, type);
    } catch (JacksonException e) {
      String where =
          e.getPath().stream()
              .map(JacksonException.Reference::getPropertyName)
              .filter(Objects::nonNull)
              .collect(Collectors.joining("."));
      throw Disk.damaged(
          source, (where.isEmpty() ? "an entry" : "'" + where + "'") + " is missing or wrong");
    }
  }
}
