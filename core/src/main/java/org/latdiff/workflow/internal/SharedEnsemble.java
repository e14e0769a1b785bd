package org.latdiff.workflow.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.OutputLock;
import org.latdiff.io.internal.store.EnsembleMeta;
import org.latdiff.io.internal.store.EnsembleOutput;
import org.latdiff.io.internal.store.PackedJob;
import org.latdiff.io.internal.store.Shards;
import org.latdiff.io.internal.store.Unfinished;
import org.latdiff.settings.JobSettings;
import org.latdiff.workflow.Cluster;

/**
 * An ensemble that a cluster writes as shards, in {@code part-00000} and so on. No field passes
 * through the machine that asked for it.
 */
public record SharedEnsemble(PendingEnsemble pending, Cluster cluster, Cluster.Location directory) {
  /** Enough that the last task keeps the other cores waiting for only a few percent of the time. */
  private static final int TASKS_PER_CORE = 16;

  /** About a minute's sampling, which is what a lost executor then costs. */
  private static final double VALUES_PER_TASK = 1 << 22;

  /** Makes an ensemble on a cluster. */
  public static void make(PendingEnsemble pending, Cluster cluster, String output) {
    if (pending.settings().has(JobSettings.SHARD)) {
      throw new BadInputException("a cluster makes its own shards; leave `shard` out");
    }
    try {
      new SharedEnsemble(pending, cluster, cluster.locate(output)).deliver();
    } catch (IOException e) {
      throw SharedFiles.failure(output, e);
    }
  }

  /** Only on this machine's own file system can parts be joined without passing through it. */
  @SuppressWarnings("try")
  private void deliver() throws IOException {
    Optional<Provenance> finished = finished();
    Optional<Path> joined =
        directory.local().filter(path -> !pending.settings().has(JobSettings.KEEP_PARTS));
    if (finished.isPresent()
        && (joined.isEmpty() || directory.names().contains(EnsembleMeta.FILE))) {
      pending.announce(directory, false, finished.get());
      return;
    }
    try (OutputLock lock = directory.local().map(OutputLock::onDirectory).orElse(null)) {
      Provenance provenance = finished.isPresent() ? finished.get() : compute();
      joined.ifPresent(EnsembleOutput::joinInPlace);
      directory.resolve(Unfinished.FILE).delete();
      pending.announce(directory, true, provenance);
    } finally {
      if (directory.names().isEmpty()) {
        directory.delete();
      }
    }
  }

  private Path label() {
    return Path.of(directory.toString());
  }

  /** Also refuses a directory that holds anything but this request's work. */
  private Optional<Provenance> finished() throws IOException {
    List<String> names = directory.names();
    if (names.contains(EnsembleMeta.FILE) && directory.local().isPresent()) {
      EnsembleOutput.isFinished(directory.local().get(), pending.request());
    } else if (names.contains(Unfinished.FILE)) {
      unfinished();
      return Optional.empty();
    }
    Cluster.Location holder =
        names.contains(EnsembleMeta.FILE) ? directory : directory.resolve(Shards.name(0));
    if (!holder.names().contains(EnsembleMeta.FILE)) {
      Disk.requireOwn(directory, names, (Unfinished.FILE + Disk.PARTIAL)::equals);
      return Optional.empty();
    }
    return Optional.of(
        PackedJob.provenanceIn(
            SharedFiles.text(holder.resolve(EnsembleMeta.FILE)), pending.request(), label()));
  }

  private Optional<Unfinished> unfinished() throws IOException {
    return directory.names().contains(Unfinished.FILE)
        ? Unfinished.parse(
            SharedFiles.text(directory.resolve(Unfinished.FILE)), pending.request(), label())
        : Optional.empty();
  }

  private Provenance compute() throws IOException {
    Optional<Unfinished> earlier = unfinished();
    EnsembleJob job = pending.planner().plan(earlier.map(Unfinished::provenance));
    int count =
        earlier.map(Unfinished::tasks).filter(begun -> begun > 0).orElseGet(() -> taskCount(job));
    // Without a record to go on from, any parts that are here were made by another version.
    for (String name : earlier.isEmpty() ? parts() : List.<String>of()) {
      directory.resolve(name).delete();
    }
    SharedFiles.replace(
        directory,
        Unfinished.FILE,
        Json.pretty(Unfinished.begun(pending.request(), job.provenance(), count)));
    PackedJob packed = PackedJob.of(job, pending.request(), pending.model());
    Cluster.Location output = directory;
    Cluster.Location attempts = directory.resolve(Shards.ATTEMPTS);
    Cluster.Parts shards =
        index -> {
          SharedFiles.make(
              scratch -> packed.write(new Shard(index, count), scratch),
              output.resolve(Shards.name(index)),
              EnsembleMeta.FILE,
              attempts);
          return "";
        };
    SharedFiles.share(cluster, job.task(), count, shards, true, pending.context().listener());
    attempts.delete();
    if (parts().size() < count) {
      throw SharedFiles.notShared(directory);
    }
    return job.provenance();
  }

  private List<String> parts() throws IOException {
    return directory.names().stream().filter(Shards::isName).toList();
  }

  private int taskCount(EnsembleJob job) {
    double wanted =
        Math.max(
            (double) TASKS_PER_CORE * cluster.cores(),
            (double) job.size() * job.theory().fieldSize() / VALUES_PER_TASK);
    return (int) Math.min(Math.min(job.parts(), Shard.MOST), wanted);
  }
}
