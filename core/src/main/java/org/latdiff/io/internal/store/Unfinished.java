package org.latdiff.io.internal.store;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.Tally;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.format.ProvenanceV1;
import org.latdiff.util.internal.Version;
import tools.jackson.databind.JsonNode;

/**
 * What an unfinished directory says of itself, so that the same request can go on.
 *
 * @param plan what tuning settled, which need not be done again
 * @param tasks the number of shards within it, if a cluster is writing it; otherwise 0
 */
public record Unfinished(
    JsonNode request, String latdiffVersion, JsonNode plan, Tally done, int tasks) {
  /** Its file. */
  public static final String FILE = "unfinished.json";

  /** With nothing done yet. */
  public static Unfinished begun(Request request, Provenance plan, int tasks) {
    return new Unfinished(
        request.tree(), Version.number(), ProvenanceV1.tree(plan), Tally.NONE, tasks);
  }

  /**
   * Reads a note, and refuses that of another request. One of another version is as good as none.
   */
  public static Optional<Unfinished> parse(String text, Request request, Path directory) {
    JsonNode tree = Json.parse(text, directory.resolve(FILE));
    request.checkMade(tree.path("request"), directory);
    return tree.path("latdiff_version").asString("").equals(Version.number())
        ? Optional.of(Json.convert(tree, Unfinished.class, directory.resolve(FILE)))
        : Optional.empty();
  }

  static Optional<Unfinished> read(Request request, Path directory) {
    Path file = directory.resolve(FILE);
    return Files.exists(file)
        ? parse(new String(Disk.readSmall(file), StandardCharsets.UTF_8), request, directory)
        : Optional.empty();
  }

  /** What tuning settled. */
  public Provenance provenance() {
    return ProvenanceV1.read(plan, Path.of(FILE));
  }

  Unfinished after(Tally tally) {
    return new Unfinished(request, latdiffVersion, plan, tally, tasks);
  }

  void write(Path directory) {
    Disk.writeAtomically(directory.resolve(FILE), Json.pretty(this));
  }
}
