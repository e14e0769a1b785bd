package org.latdiff.io.internal.store;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.JobRun;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.mcmc.internal.HmcJob;

/**
 * A planned job in a form that can travel to another machine.
 *
 * @param description the meta.json of the whole ensemble, but for its checksums
 * @param model a model's file; empty for HMC
 */
@SuppressWarnings("ArrayRecordComponent")
public record Order(String description, byte[] model) implements Serializable {
  private static final Path SOURCE = Path.of("the order of a job");

  /** Where a shard's files go. */
  @FunctionalInterface
  public interface Destination {
    /** Opens a new file. */
    OutputStream create(String name) throws IOException;
  }

  /** For a job that a request has planned. */
  public static Order of(EnsembleJob job, Request request, byte[] model) {
    return new Order(Json.compact(EnsembleMeta.of(job, request).tree()), model);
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

  /** Computes a shard on this thread, and returns the names of its files with meta.json last. */
  public List<String> write(Shard shard, Destination destination) throws IOException {
    EnsembleMeta whole = EnsembleMeta.parse(Json.parse(description, SOURCE), SOURCE);
    EnsembleJob job =
        model.length == 0
            ? new HmcJob(whole.theory(), whole.provenance())
            : new SamplingJob(
                ModelFile.decode(model, SOURCE).model(),
                whole.theory(),
                whole.size(),
                whole.provenance());
    EnsembleMeta meta = EnsembleMeta.of(job, Request.stored(whole.request()).with(shard));
    List<ArrayLayout> layouts = ArrayLayout.of(meta);
    Map<String, String> checksums = new LinkedHashMap<>();
    try (DigestOutputStream first = open(layouts.get(0), destination);
        DigestOutputStream second = layouts.size() > 1 ? open(layouts.get(1), destination) : null) {
      List<DigestOutputStream> streams = second == null ? List.of(first) : List.of(first, second);
      JobRun.fromScratch(
          job,
          shard,
          1,
          Progress.SILENT,
          (index, field, logQ) -> append(layouts, streams, field, logQ));
      for (int i = 0; i < streams.size(); i++) {
        checksums.put(
            layouts.get(i).name(),
            HexFormat.of().formatHex(streams.get(i).getMessageDigest().digest()));
      }
    }
    try (OutputStream out = destination.create(EnsembleMeta.FILE)) {
      out.write(Json.pretty(meta.withChecksums(checksums).tree()).getBytes(StandardCharsets.UTF_8));
    }
    return Stream.concat(checksums.keySet().stream(), Stream.of(EnsembleMeta.FILE)).toList();
  }

  private static DigestOutputStream open(ArrayLayout layout, Destination destination)
      throws IOException {
    DigestOutputStream out =
        new DigestOutputStream(
            new BufferedOutputStream(destination.create(layout.name()), 1 << 16), Disk.sha256());
    out.write(layout.header());
    return out;
  }

  private static void append(
      List<ArrayLayout> layouts, List<DigestOutputStream> streams, float[] field, double logQ) {
    try {
      for (int i = 0; i < streams.size(); i++) {
        ByteBuffer row = layouts.get(i).row(field, logQ);
        streams.get(i).write(row.array(), row.arrayOffset(), row.remaining());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
