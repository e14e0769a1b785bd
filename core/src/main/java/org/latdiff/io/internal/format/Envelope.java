package org.latdiff.io.internal.format;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Fingerprint;
import org.latdiff.theory.internal.Registry;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.external.ExternalTheory;
import org.latdiff.theory.internal.formula.Definition;
import org.latdiff.theory.internal.formula.FormulaTheory;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Version;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The entries that ensembles and models share: what the file is, and of which theory. */
public final class Envelope {
  /** An optional entry. */
  public static final String FINGERPRINT = "fingerprint";

  private record TheoryEntries(
      String theory, List<Integer> lattice, Map<String, Double> couplings) {}

  /** An optional entry, for a theory whose action lies outside. */
  private static final String EXTERNAL = "external";

  /** An entry of format 2, for a theory of vectors. */
  private static final String COMPONENTS = "components";

  /** An entry of format 2, for a theory that is typed as a formula. */
  private static final String DEFINITION = "definition";

  private record Typed(Definition.Field field, String action, Map<String, String> observables) {}

  private record External(Geometry geometry, List<Symmetry> symmetries) {}

  private record Texts(List<String> warnings) {}

  private record Checks(List<Check> checks) {}

  private record Check(
      String code, Warning.Severity severity, String text, Map<String, Double> numbers) {}

  private Envelope() {}

  public static ObjectNode of(String format, int version, Theory theory) {
    ObjectNode tree = Json.object();
    tree.put("format", format)
        .put("format_version", Math.max(version, leastVersion(theory)))
        .put("latdiff_version", Version.number());
    tree.put("theory", theory.name());
    tree.set("couplings", Json.tree(theory.couplings()));
    tree.set("lattice", Json.tree(theory.lattice().extents()));
    return withFingerprint(tree, theory);
  }

  /** A file is of format 2 only if it needs to be. */
  private static int leastVersion(Theory theory) {
    return theory.geometry().hasComponents() || theory instanceof Registry.Carried ? 2 : 1;
  }

  /** Adds to a tree what a theory's name leaves open: its fingerprint, or what its fields are. */
  public static ObjectNode withFingerprint(ObjectNode tree, Theory theory) {
    Theories.components(theory).ifPresent(count -> tree.put(COMPONENTS, count));
    FormulaTheory.definitionOf(theory)
        .ifPresent(own -> tree.set(DEFINITION, Json.tree(typed(own))));
    if (!Description.of(theory).hasAction()) {
      return tree.set(
          EXTERNAL, Json.tree(new External(theory.geometry(), List.copyOf(theory.symmetries()))));
    }
    List<Double> actions = Fingerprint.of(theory).actions();
    return actions.isEmpty() ? tree : tree.set(FINGERPRINT, Json.tree(actions));
  }

  private static Typed typed(Definition definition) {
    Map<String, String> observables = new LinkedHashMap<>(definition.observables());
    observables.replaceAll((name, formula) -> Definition.oneLine(formula));
    return new Typed(definition.field(), Definition.oneLine(definition.action()), observables);
  }

  /** The definition in a file's tree or in a request, if it has one. */
  public static Optional<Definition> definition(JsonNode tree, Path source) {
    if (!tree.has(DEFINITION)) {
      return Optional.empty();
    }
    TheoryEntries entries = Json.convert(tree, TheoryEntries.class, source);
    Typed typed = Json.convert(tree.path(DEFINITION), Typed.class, source);
    return Optional.of(
        new Definition(
            entries.theory(),
            typed.field(),
            tree.path(COMPONENTS).asInt(1),
            typed.action(),
            entries.couplings(),
            typed.observables()));
  }

  /** The fingerprint in a tree, which has no values if there is none. */
  public static Fingerprint fingerprint(JsonNode tree) {
    return new Fingerprint(
        tree.path(FINGERPRINT).valueStream().map(value -> value.asDouble(Double.NaN)).toList());
  }

  /** Checks the format and its version, and returns the theory. */
  public static Theory open(JsonNode tree, String format, int newestVersion, Path source) {
    if (!tree.path("format").asString("").equals(format)) {
      throw new BadInputException(source + " does not describe a " + format + "; check the path");
    }
    int version = tree.path("format_version").asInt(0);
    if (version < 1) {
      throw Disk.damaged(source, "it has no format version");
    }
    if (version > newestVersion) {
      throw new BadInputException(
          Text.format(
              "%s has format version %d, and this latdiff reads up to %d; upgrade latdiff",
              source, version, newestVersion));
    }
    TheoryEntries entries = Json.convert(tree, TheoryEntries.class, source);
    Theory theory;
    try {
      Lattice lattice =
          Lattice.of(entries.lattice().stream().mapToInt(Integer::intValue).toArray());
      External external =
          tree.has(EXTERNAL) ? Json.convert(tree.path(EXTERNAL), External.class, source) : null;
      Optional<Integer> components = Optional.ofNullable(tree.get(COMPONENTS)).map(n -> n.asInt(0));
      theory =
          external != null
              ? new ExternalTheory(
                  lattice,
                  external.geometry(),
                  components.orElse(1),
                  Set.copyOf(external.symmetries()))
              : Description.withComponents(
                  definition(tree, source)
                      .<Theory>map(own -> FormulaTheory.of(own, lattice))
                      .orElseGet(
                          () -> Theories.create(entries.theory(), lattice, entries.couplings())),
                  components);
    } catch (BadInputException e) {
      throw new BadInputException(source + ": " + e.getMessage(), e);
    }
    if (!fingerprint(tree).fits(theory)) {
      throw Fingerprint.mismatch(source, theory.name());
    }
    return theory;
  }

  /**
   * A record, followed by the texts of some warnings and, if there are any, by all the rest of
   * them.
   */
  static ObjectNode withWarnings(Record head, List<Warning> warnings) {
    ObjectNode tree =
        Json.tree(head)
            .asObject()
            .set("warnings", Json.tree(warnings.stream().map(Warning::text).toList()));
    List<Check> checks =
        warnings.stream()
            .map(w -> new Check(w.code(), w.severity(), w.text(), w.numbers()))
            .toList();
    return checks.isEmpty() ? tree : tree.set("checks", Json.tree(checks));
  }

  /** A file that has only their texts does not say what kind they are. */
  public static List<Warning> warnings(JsonNode tree, Path source) {
    return tree.has("checks")
        ? Json.convert(tree, Checks.class, source).checks().stream()
            .map(c -> new Warning(c.code(), c.severity(), c.text(), c.numbers()))
            .toList()
        : Json.convert(tree, Texts.class, source).warnings().stream()
            .map(text -> Warning.doubt("recorded", text))
            .toList();
  }
}
