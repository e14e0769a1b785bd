package org.latdiff.report.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.latdiff.io.internal.format.Envelope;
import org.latdiff.theory.internal.Registry;
import org.latdiff.theory.internal.formula.Definition;
import tools.jackson.databind.JsonNode;

/** The command lines that make stored work again, rebuilt from the requests stored with it. */
public final class Commands {
  private static final Pattern SETTING =
      Pattern.compile("(?<![^ (])`([a-z][a-z0-9-]*)`(?![^ ,;:.)])");

  private Commands() {}

  /** A line for a shell. */
  public static String line(String... words) {
    return "latdiff " + Arrays.stream(words).map(Commands::quoted).collect(Collectors.joining(" "));
  }

  private static String quoted(String word) {
    return word.matches("[\\w./,=+@%:-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** The line of a request to generate, train or sample, given the words for its inputs. */
  static String of(JsonNode request, List<String> inputs, String output) {
    String command = request.path("command").asString("");
    List<String> words = new ArrayList<>(List.of(command));
    words.addAll(inputs);
    Optional<Definition> definition =
        command.equals("generate")
            ? Envelope.definition(request, Path.of(output))
            : Optional.empty();
    if (definition.isPresent()) {
      // The theory's file may have changed or gone.
      words.addAll(List.of("--theory", definition.get().inline()));
    } else if (command.equals("generate")) {
      flag("theory", request.path("theory"), words);
      flag("components", request.path("components"), words);
      if (Registry.isBuiltIn(request.path("theory").asString(""))) {
        flag("couplings", request.path("couplings"), words);
      } else {
        request
            .path("couplings")
            .properties()
            .forEach(
                entry ->
                    words.addAll(List.of("--coupling", entry.getKey() + "=" + entry.getValue())));
      }
    }
    if (!command.equals("train")) {
      flag("lattice", request.path("lattice"), words);
      words.addAll(List.of("-n", request.path("n").toString()));
    }
    flag("settings", request.path("settings"), words);
    flag("no_fields", request.path("no_fields"), words);
    flag("seed", request.path("seed"), words);
    words.addAll(List.of("-o", output));
    return line(words.toArray(String[]::new));
  }

  private static void flag(String key, JsonNode value, List<String> words) {
    String name = "--" + key.replace('_', '-');
    if (value.isObject()) {
      value.properties().forEach(entry -> flag(entry.getKey(), entry.getValue(), words));
    } else if (value.isArray() && !value.isEmpty()) {
      words.addAll(
          List.of(
              name,
              value
                  .valueStream()
                  .map(JsonNode::toString)
                  .collect(Collectors.joining(key.equals("lattice") ? "x" : ","))));
    } else if (value.isBoolean() && value.asBoolean()) {
      words.add(name);
    } else if (value.isNumber() || value.isString()) {
      words.addAll(List.of(name, value.asString()));
    }
  }

  /** A message of the library, with each setting that it names spelt as a flag. */
  public static String withFlags(String message) {
    return SETTING
        .matcher(message)
        .replaceAll(
            name ->
                switch (name.group(1)) {
                  case "n" -> "-n";
                  case "output" -> "-o";
                  default -> "--" + name.group(1);
                });
  }
}
