package org.latdiff;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.util.internal.Text;

/** Holds the table of docs/trust.md to the warnings that the sources can give. */
class WarningTableTest {
  private static final String CODE = "([a-z][a-z0-9-]*)";

  @Test
  void theTableHasEveryCodeWithItsSeverityAndNoOther() throws IOException {
    Set<String> given = new TreeSet<>();
    for (String module : List.of("core", "report", "paper", "cli", "spark")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          given.addAll(givenBy(file));
        }
      }
    }
    assertThat(listed()).isNotEmpty().containsExactlyInAnyOrderElementsOf(given);
  }

  private static List<String> listed() throws IOException {
    String page = Files.readString(Path.of("../docs/trust.md"));
    return matches("(?m)^\\| ([^|]+) \\| (doubt|note) \\|", page).stream()
        .flatMap(
            row ->
                matches("`" + CODE + "`", row.group(1)).stream()
                    .map(code -> row.group(2) + " " + code.group(1)))
        .toList();
  }

  /** A code that this cannot read is returned as such, and so fails the test. */
  private static Set<String> givenBy(Path file) throws IOException {
    String source = Files.readString(file);
    Set<String> given = new TreeSet<>();
    for (MatchResult call : matches("\\b(doubt|note)\\(\\s*\"" + CODE + "\",", source)) {
      given.add(call.group(1) + " " + call.group(2));
    }
    for (MatchResult call : matches("Warning\\.(doubt|note)\\(\\s*+([^,]+),", source)) {
      codesOf(call.group(2), source).forEach(code -> given.add(call.group(1) + " " + code));
    }
    return given;
  }

  private static Stream<String> codesOf(String argument, String source) {
    if (argument.equals("Text.word(doubt)")) {
      return Stream.of(GammaMethod.Doubt.values()).map(Text::word);
    }
    // A method called doubt or note may pass a code on, and its callers then name it.
    if (argument.equals("code") && !matches("(doubt|note)\\(String code,", source).isEmpty()) {
      return Stream.empty();
    }
    String literal =
        matches("String " + Pattern.quote(argument) + " =\\s*(\"[^\"]*\");", source).stream()
            .map(constant -> constant.group(1))
            .findFirst()
            .orElse(argument);
    return Stream.of(
        literal.matches("\"" + CODE + "\"")
            ? literal.replace("\"", "")
            : "whose code is neither a literal nor a constant of its file: " + argument);
  }

  private static List<MatchResult> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().toList();
  }
}
