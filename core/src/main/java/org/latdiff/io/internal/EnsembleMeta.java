package org.latdiff.io.internal;

import java.nio.file.Path;
import java.util.List;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.theory.Theory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The contents of meta.json. */
record EnsembleMeta(Theory theory, int size, Provenance provenance, JsonNode request) {
  static final String FILE = "meta.json";

  private static final String FORMAT = "latdiff ensemble";
  private static final int VERSION = 1;

  void write(Path directory) {
    ObjectNode tree = Envelope.of(FORMAT, VERSION, theory);
    tree.put("n", size).put("seed", provenance.seed());
    tree.set("provenance", Json.tree(provenance));
    tree.set("request", request);
    Disk.writeAtomically(directory.resolve(FILE), Json.pretty(tree));
  }

  static EnsembleMeta read(Path directory) {
    Path file = directory.resolve(FILE);
    JsonNode tree = Disk.readJson(file);
    Theory theory = Envelope.open(tree, FORMAT, VERSION, file);
    int size = tree.path("n").asInt(0);
    Provenance provenance = Json.convert(tree.path("provenance"), Provenance.class, file);
    List<Integer> replicas = provenance.replicas();
    boolean chainsAddUp =
        replicas.stream().allMatch(length -> length > 0)
            && replicas.stream().mapToLong(n -> n).sum() == size;
    if (size < 1 || (provenance.method().isChain() && !chainsAddUp)) {
      throw Disk.damaged(file, "'n' is missing, or is not the sum of the chains' lengths");
    }
    return new EnsembleMeta(theory, size, provenance, tree.path("request"));
  }
}
