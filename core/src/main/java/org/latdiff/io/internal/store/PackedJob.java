package org.latdiff.io.internal.store;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.io.internal.files.Json;
import org.latdiff.mcmc.internal.HmcJob;

/**
 * A planned job in a form that can travel to another machine.
 *
 * @param description the meta.json of the whole ensemble, but for its checksums
 * @param model a model's file; empty for HMC
 */
@SuppressWarnings("ArrayRecordComponent")
public record PackedJob(String description, byte[] model) implements Serializable {
  private static final Path SOURCE = Path.of("a packed job");

  /** For a job that a request has planned. */
  public static PackedJob of(EnsembleJob job, Request request, byte[] model) {
    return new PackedJob(Json.compact(EnsembleMeta.of(job, request).tree(Map.of())), model);
  }

  /**
   * The provenance in the meta.json of an ensemble or a shard, or a refusal if another request made
   * it.
   */
  public static Provenance provenanceIn(String meta, Request request, Path directory) {
    EnsembleMeta whole = EnsembleMeta.parse(Json.parse(meta, directory), directory).whole();
    request.checkMade(whole.request(), directory);
    return whole.provenance();
  }

  /** Computes a shard into a directory, on this thread. */
  public void write(Shard shard, Path directory) {
    EnsembleMeta whole = EnsembleMeta.parse(Json.parse(description, SOURCE), SOURCE);
    EnsembleJob job =
        model.length == 0
            ? new HmcJob(whole.theory(), whole.provenance())
            : new SamplingJob(
                ModelFile.decode(model, SOURCE).model(),
                whole.theory(),
                whole.size(),
                whole.provenance());
    EnsembleOutput.produce(
        directory, Request.stored(whole.request()).with(shard), earlier -> job, 1, Progress.SILENT);
  }
}
