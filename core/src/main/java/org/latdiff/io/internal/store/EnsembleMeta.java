package org.latdiff.io.internal.store;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.ensemble.internal.StoredColumns;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.format.Envelope;
import org.latdiff.io.internal.format.ProvenanceV1;
import org.latdiff.theory.Theory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The contents of meta.json.
 *
 * @param size the fields in this directory
 * @param columns of observables.npy, if that stands in for the fields; otherwise empty
 * @param slice where a shard lies in its ensemble
 * @param checksums the SHA-256 of each array's file
 */
public record EnsembleMeta(
    Theory theory,
    int size,
    Provenance provenance,
    JsonNode request,
    List<String> columns,
    Optional<Slice> slice,
    Map<String, String> checksums) {
  public static final String FILE = "meta.json";
  static final String SHARD = "shard";
  private static final String FORMAT = "latdiff ensemble";
  private static final int VERSION = 2;

  /**
   * A record of format 1, as is the next. Shard {@code index} of {@code count} begins at field
   * {@code first} of {@code total}.
   */
  record Slice(int index, int count, int first, int total) {}

  private record Storage(List<String> columns, Map<String, String> sha256) {}

  /** What a job will write, but for the checksums. */
  static EnsembleMeta of(EnsembleJob job, Request request) {
    Shard shard = request.shard().orElse(Shard.WHOLE);
    int first = job.start(shard.firstPart(job));
    List<String> columns =
        request.keepsFields()
            ? List.of()
            : List.copyOf(new StoredColumns(job.theory()).all().keySet());
    return new EnsembleMeta(
        job.theory(),
        job.start(shard.endPart(job)) - first,
        job.provenance(),
        request.tree(),
        columns,
        request.shard().map(own -> new Slice(own.index(), own.count(), first, job.size())),
        Map.of());
  }

  int first() {
    return slice.map(Slice::first).orElse(0);
  }

  boolean hasForces() {
    return request.has(Request.FORCES);
  }

  /** That of the ensemble of which this is a shard. */
  EnsembleMeta whole() {
    ObjectNode wholeRequest = request.isObject() ? request.deepCopy().asObject() : Json.object();
    wholeRequest.remove(SHARD);
    return new EnsembleMeta(
        theory,
        slice.map(Slice::total).orElse(size),
        provenance,
        wholeRequest,
        columns,
        Optional.empty(),
        Map.of());
  }

  /** All in which two shards of one ensemble must agree, as a value. */
  List<Object> identity() {
    EnsembleMeta whole = whole();
    return List.of(
        theory.name(),
        theory.lattice(),
        theory.couplings(),
        whole.size(),
        provenance,
        Request.exactPart(whole.request()),
        columns);
  }

  /** As it is written, with the checksums of its arrays. */
  ObjectNode tree(Map<String, String> sums) {
    ObjectNode tree = Envelope.of(FORMAT, 1, theory);
    tree.put("n", size).put("seed", provenance.seed());
    slice.ifPresent(own -> tree.set(SHARD, Json.tree(own)));
    tree.set("provenance", ProvenanceV1.tree(provenance));
    tree.set("request", request);
    return tree.setAll(Json.tree(new Storage(columns, sums)).asObject());
  }

  public static EnsembleMeta read(Path directory) {
    return parse(Json.read(directory.resolve(FILE)), directory.resolve(FILE));
  }

  static EnsembleMeta parse(JsonNode tree, Path file) {
    Theory theory = Envelope.open(tree, FORMAT, VERSION, file);
    int size = tree.path("n").asInt(-1);
    Provenance provenance = ProvenanceV1.read(tree.path("provenance"), file);
    Storage storage = Json.convert(tree, Storage.class, file);
    Optional<Slice> slice =
        tree.has(SHARD)
            ? Optional.of(Json.convert(tree.path(SHARD), Slice.class, file))
            : Optional.empty();
    int total = slice.map(Slice::total).orElse(size);
    List<Integer> replicas = provenance.replicas();
    boolean chainsAddUp =
        replicas.stream().allMatch(length -> length > 0)
            && replicas.stream().mapToLong(n -> n).sum() == total;
    if (size < 0 || total < 1 || (provenance.isChain() && !chainsAddUp)) {
      throw Disk.damaged(file, "'n' is missing, or is not the sum of the chains' lengths");
    }
    return new EnsembleMeta(
        theory, size, provenance, tree.path("request"), storage.columns(), slice, storage.sha256());
  }
}
