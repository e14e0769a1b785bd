package org.latdiff.io.internal.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Text;
import org.latdiff.internal.util.Version;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The entries that ensembles and models share: what the file is, and of which theory. */
public final class Envelope {
  private record TheoryEntries(
      String theory, List<Integer> lattice, Map<String, Double> couplings) {}

  private record Warnings(List<String> warnings) {}

  private Envelope() {}

  public static ObjectNode of(String format, int version, Theory theory) {
    ObjectNode tree = Json.object();
    tree.put("format", format)
        .put("format_version", version)
        .put("latdiff_version", Version.number());
    tree.put("theory", theory.name());
    tree.set("couplings", Json.tree(theory.couplings()));
    tree.set("lattice", Json.tree(theory.lattice().extents()));
    return tree;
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
    try {
      Lattice lattice =
          Lattice.of(entries.lattice().stream().mapToInt(Integer::intValue).toArray());
      return Theories.create(entries.theory(), lattice, entries.couplings());
    } catch (BadInputException e) {
      throw new BadInputException(source + ": " + e.getMessage(), e);
    }
  }

  /** A record, followed by some warnings. */
  static ObjectNode withWarnings(Record head, List<String> warnings) {
    return Json.tree(head).asObject().setAll(Json.tree(new Warnings(warnings)).asObject());
  }

  static List<String> warnings(JsonNode tree, Path source) {
    return Json.convert(tree, Warnings.class, source).warnings();
  }
}
