package org.latdiff;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import com.tngtech.archunit.library.dependencies.SliceRule;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.latdiff.theory.On;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.workflow.Catalogue;

/** Holds the package table of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.latdiff");

  private static final String THEORIES = "theories";

  /** What each layer may use, besides whatever those may use. */
  private static final Map<String, List<String>> MAY_USE =
      Map.ofEntries(
          Map.entry("", List.of()),
          Map.entry("util", List.of("")),
          Map.entry("kernel", List.of()),
          Map.entry("formula", List.of("util")),
          Map.entry("lattice", List.of("util")),
          Map.entry("stats", List.of("util")),
          Map.entry("space", List.of("lattice")),
          Map.entry("theory", List.of("space", "formula", "kernel")),
          Map.entry("settings", List.of("theory")),
          Map.entry("ensemble", List.of("theory", "stats")),
          Map.entry("mcmc", List.of("ensemble", "settings")),
          Map.entry("network", List.of("kernel", "theory")),
          Map.entry("diffusion", List.of("network", "ensemble", "settings")),
          Map.entry("variates", List.of("network", "mcmc")),
          Map.entry("analysis", List.of("variates", "diffusion")),
          Map.entry("io", List.of("analysis")),
          Map.entry("exchange", List.of("io")),
          Map.entry("workflow", List.of("exchange")),
          Map.entry(THEORIES, List.of("diffusion")),
          Map.entry("report", List.of("workflow")),
          Map.entry("paper", List.of("report", THEORIES)),
          Map.entry("cli", List.of("report", "paper")));

  /**
   * The classes that depend on one another. A comment gives the released signature that forces a
   * circle; one without can be broken, and then leaves this list.
   */
  private static final List<String> CIRCLES =
      List.of(
          "Budget Findings GaugeItems HutchinsonCost Item Lab Phi4Figures Phi4Tables ReverseStops"
              + " ToyFigures",
          "Comparison EnsembleScan Improvement Summary",
          "ComplexBlock Kernel Kernels ScalarKernel",
          // Theory.observables() and correlators() lead to Measurement.of(Theory, ...), and
          // Theory.register(Theory) to the registry.
          "BuiltIn Correlator Measurement Observable Registry Theory",
          "Dialect Headings Labels NpySheet Roles Sheet TextSheet",
          "Entry RawArray",
          "ForeignFiles NumpyFiles");

  private static Stream<String> reachable(String layer) {
    return Stream.concat(
        Stream.of(layer), MAY_USE.get(layer).stream().flatMap(ArchitectureTest::reachable));
  }

  /** The public class of a built-in theory counts as part of its folder. */
  private static String packageOf(JavaClass type) {
    return TheoryPlugin.all().stream()
        .filter(
            plugin ->
                type.getName()
                    .matches(Pattern.quote(plugin.example().getClass().getName()) + "(\\$.*)?"))
        .map(plugin -> plugin.getClass().getPackageName())
        .findAny()
        .orElse(type.getPackageName())
        .replaceFirst("^org\\.latdiff\\.?", "");
  }

  private static String layerOf(JavaClass type) {
    return packageOf(type).replaceFirst("^(\\w*).*", "$1");
  }

  private static List<String> uses(BiPredicate<JavaClass, JavaClass> forbidden) {
    return ALL.stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .filter(
            use -> use.getTargetClass().getBaseComponentType().getName().startsWith("org.latdiff"))
        .filter(
            use ->
                forbidden.test(use.getOriginClass(), use.getTargetClass().getBaseComponentType()))
        .map(Dependency::getDescription)
        .toList();
  }

  /** Each file of some modules' sources, with the text of its string literals. */
  private static Map<String, String> literals(String... modules) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    for (String module : modules) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          texts.put(
              file.toString(),
              Pattern.compile("\"[^\"\\n]*\"")
                  .matcher(Files.readString(file))
                  .results()
                  .map(MatchResult::group)
                  .collect(Collectors.joining()));
        }
      }
    }
    return texts;
  }

  @Test
  void eachLayerUsesOnlyWhatTheTableAllows() {
    assertThat(ALL.stream().map(ArchitectureTest::layerOf).distinct())
        .containsExactlyInAnyOrderElementsOf(MAY_USE.keySet());
    assertThat(uses((from, to) -> reachable(layerOf(from)).noneMatch(layerOf(to)::equals)))
        .isEmpty();
  }

  /**
   * A package's internals may implement its interfaces, which is the one way back that is allowed.
   */
  @Test
  void noPackagesFormACycle() {
    SliceAssignment packages =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return type.getName().startsWith("org.latdiff")
                ? SliceIdentifier.of("." + packageOf(type))
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "packages";
          }
        };
    SliceRule rule = SlicesRuleDefinition.slices().assignedFrom(packages).should().beFreeOfCycles();
    for (String layer : MAY_USE.keySet().stream().filter(name -> !name.isEmpty()).toList()) {
      rule =
          rule.ignoreDependency(
              JavaClass.Predicates.resideInAPackage("org.latdiff." + layer + ".internal.."),
              JavaClass.Predicates.resideInAPackage("org.latdiff." + layer));
    }
    rule.check(ALL);
  }

  private static String topLevel(JavaClass type) {
    return type.getBaseComponentType().getName().replaceFirst("\\$.*", "");
  }

  /** The strongly connected components of the top-level classes, each as its sorted names. */
  private static Set<String> circles() {
    Map<String, Set<String>> reach = new TreeMap<>();
    ALL.forEach(type -> reach.put(topLevel(type), new TreeSet<>()));
    for (JavaClass type : ALL) {
      type.getDirectDependenciesFromSelf().stream()
          .map(use -> topLevel(use.getTargetClass()))
          .filter(reach::containsKey)
          .forEach(reach.get(topLevel(type))::add);
    }
    // Warshall's transitive closure.
    reach.forEach(
        (via, beyond) ->
            reach.values().stream()
                .filter(own -> own.contains(via))
                .forEach(own -> own.addAll(beyond)));
    return reach.keySet().stream()
        .map(from -> reach.get(from).stream().filter(to -> reach.get(to).contains(from)).toList())
        .filter(circle -> circle.size() > 1)
        .map(
            circle ->
                circle.stream()
                    .map(name -> name.substring(name.lastIndexOf('.') + 1))
                    .sorted()
                    .collect(Collectors.joining(" ")))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Test
  void classesFormOnlyTheCirclesThatAreListed() {
    assertThat(circles()).containsExactlyInAnyOrderElementsOf(CIRCLES);
  }

  @Test
  void nothingButThePaperNamesABuiltInTheoryOutsideItsFolder() throws IOException {
    assertThat(
            uses(
                (from, to) ->
                    layerOf(to).equals(THEORIES)
                        && !layerOf(from).equals("paper")
                        && !packageOf(from).equals(packageOf(to))))
        .isEmpty();
    // One theory's name may be another's observable, as phi4 is the toy's.
    Map<String, String> elsewhere = literals("core", "report", "cli", "spark");
    for (Theory theory : Catalogue.theories()) {
      elsewhere
          .keySet()
          .removeIf(
              file ->
                  file.contains(
                          Description.of(theory)
                              .plugin()
                              .getClass()
                              .getPackageName()
                              .replace('.', '/'))
                      || file.endsWith("/" + theory.getClass().getSimpleName() + ".java"));
    }
    for (Theory theory : Catalogue.theories()) {
      // The name of O(N) spins is also a word of most messages, and counts only if it stands alone.
      String edge = theory instanceof On ? "\"" : "\\b";
      Pattern name = Pattern.compile(edge + theory.name() + edge);
      assertThat(elsewhere.keySet())
          .as("files that name %s", theory.name())
          .noneMatch(file -> name.matcher(elsewhere.get(file)).find());
    }
  }

  @Test
  void theCommandLineUsesNoInternalsOfTheCore() {
    assertThat(
            uses(
                (from, to) ->
                    layerOf(from).equals("cli")
                        && packageOf(to).contains("internal")
                        && !Set.of("cli", "report", "paper").contains(layerOf(to))))
        .isEmpty();
  }

  @Test
  void theCoreNamesNoFlagOfTheCommandLine() throws IOException {
    assertThat(literals("core"))
        .allSatisfy(
            (file, text) ->
                assertThat(text).as(file).doesNotContainPattern("--(?!add-modules)[a-z]"));
  }

  @Test
  void noPackageIsCrowded() throws IOException {
    Map<Path, Long> sizes =
        literals("core", "report", "paper", "cli", "spark").keySet().stream()
            .filter(file -> !file.endsWith("package-info.java"))
            .collect(
                Collectors.groupingBy(file -> Path.of(file).getParent(), Collectors.counting()));

    assertThat(sizes)
        .allSatisfy((folder, size) -> assertThat(size).as("%s", folder).isLessThan(17));
  }

  @Test
  void incubatorTypesStayInTheKernel() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.latdiff.kernel.internal")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator..")
        .check(ALL);
  }

  /** Math may round these differently on each processor, and shards must agree to the last bit. */
  @Test
  void whatDecidesStoredBytesUsesStrictMath() {
    String loose =
        "java\\.lang\\.Math\\.(exp|expm1|log|log10|log1p|pow|cbrt|a?(sin|cos|tan)[h2]?)\\(.*";
    assertThat(
            ALL.stream()
                .filter(type -> !Set.of("report", "paper", "cli").contains(layerOf(type)))
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(access -> access.getTarget().getFullName().matches(loose))
                .map(access -> access.getDescription()))
        .isEmpty();
  }

  @Test
  void theLibraryPrintsNothing() {
    NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(
        ALL.that(JavaClass.Predicates.resideOutsideOfPackage("org.latdiff.cli..")));
  }

  @Test
  void noPublicSignatureNamesAnInternalType() {
    List<JavaClass> exposed =
        ALL.stream()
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
