package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Holds the promise that a program written against a release keeps working. The lists in {@code
 * src/test/resources/published} have a line for each public signature and each flag.
 */
class PublishedTest {
  private static final Path LISTS = Path.of("src/test/resources/published");

  private static Set<String> listed() throws IOException {
    Set<String> lines = new TreeSet<>();
    try (Stream<Path> files = Files.list(LISTS)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".txt")).toList()) {
        lines.addAll(Files.readAllLines(file));
      }
    }
    return lines;
  }

  private static List<String> published() {
    Stream<String> signatures =
        new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("org.latdiff")
                .stream()
                .filter(type -> !type.getPackageName().contains(".internal"))
                .map(JavaClass::reflect)
                .filter(type -> Modifier.isPublic(type.getModifiers()))
                .flatMap(PublishedTest::signatures);
    Stream<String> flags =
        Latdiff.parser(Console.silent()).getSubcommands().entrySet().stream()
            .flatMap(command -> flags(command.getKey(), command.getValue().getCommandSpec()));
    return Stream.concat(signatures, flags).distinct().sorted().toList();
  }

  private static Stream<String> signatures(Class<?> type) {
    List<String> lines = new ArrayList<>(List.of(type.toGenericString()));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(parent -> parent != Object.class)
        .forEach(parent -> lines.add(type.getName() + " is a " + parent.getTypeName()));
    Stream.of(type.getConstructors()).forEach(member -> lines.add(member.toGenericString()));
    Stream.of(type.getFields()).forEach(member -> lines.add(member.toGenericString()));
    List<Method> methods =
        Stream.of(type.getMethods())
            .filter(method -> method.getDeclaringClass() == type && !method.isSynthetic())
            .toList();
    methods.forEach(method -> lines.add(method.toGenericString()));
    if (type.isInterface()) {
      // One line for them all, since one more would break every class that implements it.
      lines.add(
          type.getName()
              + " asks for "
              + methods.stream()
                  .filter(method -> Modifier.isAbstract(method.getModifiers()))
                  .map(Method::getName)
                  .sorted()
                  .toList());
    }
    return lines.stream();
  }

  private static Stream<String> flags(String command, CommandSpec spec) {
    return Stream.concat(
        Stream.of("latdiff " + command),
        spec.options().stream()
            .flatMap(
                option ->
                    Stream.of(option.names())
                        .map(
                            name ->
                                "latdiff "
                                    + command
                                    + " "
                                    + name
                                    + (option.arity().min() > 0 ? " VALUE" : ""))));
  }

  @Test
  void everyListedSignatureAndFlagRemains() throws IOException {
    assertThat(published()).containsAll(listed());
  }

  @Test
  void whateverIsPublishedIsListed() throws IOException {
    List<String> unlisted = new ArrayList<>(published());
    unlisted.removeAll(listed());
    Path file =
        Files.write(Files.createDirectories(Path.of("target")).resolve("unlisted.txt"), unlisted);

    assertThat(unlisted).as("if these are to stay for good, append %s to a list", file).isEmpty();
  }
}
