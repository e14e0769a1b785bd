package org.latdiff;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the package table of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.latdiff");

  /** What each package may use, besides whatever those may use. */
  private static final Map<String, List<String>> MAY_USE =
      Map.ofEntries(
          Map.entry("internal.util", List.of()),
          Map.entry("internal.kernel", List.of()),
          Map.entry("lattice", List.of("internal.util")),
          Map.entry("stats", List.of("internal.util")),
          Map.entry("internal.space", List.of("lattice")),
          Map.entry("theory", List.of("internal.space")),
          Map.entry("ensemble", List.of("theory", "stats")),
          Map.entry("mcmc", List.of("ensemble")),
          Map.entry("internal.network", List.of("internal.kernel", "theory")),
          Map.entry("diffusion", List.of("internal.network", "ensemble")),
          Map.entry("analysis", List.of("mcmc")),
          Map.entry("io", List.of("diffusion", "analysis")));

  private static Stream<String> reachable(String name) {
    return Stream.concat(
        Stream.of(name), MAY_USE.get(name).stream().flatMap(ArchitectureTest::reachable));
  }

  private static String[] patterns(Stream<String> names) {
    return names.map(name -> "org.latdiff." + name + "..").toArray(String[]::new);
  }

  @Test
  void eachPackageUsesOnlyWhatTheTableAllows() {
    for (String name : MAY_USE.keySet()) {
      List<String> allowed = reachable(name).toList();
      noClasses()
          .that()
          .resideInAnyPackage(patterns(Stream.of(name)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              patterns(MAY_USE.keySet().stream().filter(other -> !allowed.contains(other))))
          .check(CORE);
    }
  }

  @Test
  void theTableListsEveryPackage() {
    classes()
        .that()
        .resideOutsideOfPackage("org.latdiff")
        .should()
        .resideInAnyPackage(patterns(MAY_USE.keySet().stream()))
        .check(CORE);
  }

  @Test
  void incubatorTypesStayInTheKernel() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.latdiff.internal.kernel")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator..")
        .check(CORE);
  }

  @Test
  void theLibraryPrintsNothing() {
    NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(CORE);
  }

  @Test
  void noPublicSignatureNamesAnInternalType() {
    List<JavaClass> exposed =
        CORE.stream()
            .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
            .filter(type -> !type.getPackageName().contains(".internal"))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(member -> member.getAllInvolvedRawTypes().stream())
            .toList();
    assertThat(exposed)
        .isNotEmpty()
        .allMatch(
            type -> type.getName().matches("(?!.*\\.internal\\.)(org.latdiff.*|java.*|\\w+)"));
  }
}
