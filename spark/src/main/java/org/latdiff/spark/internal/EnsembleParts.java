package org.latdiff.spark.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.latdiff.BadInputException;
import org.latdiff.cli.internal.Cluster;
import org.latdiff.cli.internal.Work;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.OutputLock;
import org.latdiff.io.internal.store.EnsembleOutput;
import org.latdiff.io.internal.store.Order;
import org.latdiff.io.internal.store.Shards;
import org.latdiff.io.internal.store.Unfinished;

/**
 * An ensemble that executors write as shards, in {@code part-00000} and so on. Fields go from each
 * executor straight to the file system.
 */
record EnsembleParts(Place directory, Work work, Tasks tasks) {
  private static final String META = "meta.json";

  /** Enough that the last task keeps the other cores waiting for only a few percent of the time. */
  private static final int TASKS_PER_CORE = 16;

  /** About a minute's sampling, which is what a lost executor then costs. */
  private static final double VALUES_PER_TASK = 1 << 22;

  /** Only on the driver's own file system can parts be joined without passing through it. */
  @SuppressWarnings("try")
  Cluster.Delivery deliver(boolean keepParts) throws IOException {
    Optional<Provenance> finished = finished();
    Optional<Path> joined = directory.local().filter(path -> !keepParts);
    if (finished.isPresent() && (joined.isEmpty() || directory.resolve(META).exists())) {
      return new Cluster.Delivery(false, finished.get());
    }
    try (OutputLock lock = directory.local().map(OutputLock::onDirectory).orElse(null)) {
      Provenance provenance = finished.isPresent() ? finished.get() : compute();
      if (joined.isPresent()) {
        Shards.joinInPlace(joined.get());
      }
      directory.resolve(Unfinished.FILE).delete();
      return new Cluster.Delivery(true, provenance);
    } finally {
      if (directory.names().isEmpty()) {
        directory.delete();
      }
    }
  }

  /** Also refuses a directory that holds anything but this request's work. */
  private Optional<Provenance> finished() throws IOException {
    List<String> names = new ArrayList<>(directory.names());
    names.removeAll(List.of(Disk.LOCK, Unfinished.FILE + Disk.PARTIAL));
    if (names.contains(META) && directory.local().isPresent()) {
      EnsembleOutput.isFinished(directory.label(), work.request());
    } else if (names.isEmpty() || names.contains(Unfinished.FILE)) {
      note();
      return Optional.empty();
    }
    Place meta =
        (names.contains(META) ? directory : directory.resolve(Shards.name(0))).resolve(META);
    if (!meta.exists()) {
      throw Disk.otherWork(directory.label(), names.get(0));
    }
    return Optional.of(Order.provenanceIn(meta.text(), work.request(), directory.label()));
  }

  private Optional<Unfinished> note() throws IOException {
    Place file = directory.resolve(Unfinished.FILE);
    return file.exists()
        ? Unfinished.parse(file.text(), work.request(), directory.label())
        : Optional.empty();
  }

  private Provenance compute() throws IOException {
    Optional<Unfinished> earlier = note();
    EnsembleJob job = work.planner().plan(earlier.map(Unfinished::provenance));
    int count =
        earlier.map(Unfinished::tasks).filter(begun -> begun > 0).orElseGet(() -> taskCount(job));
    if (earlier.isEmpty()) {
      // Any that are here were made by another version.
      for (String name : directory.names().stream().filter(Shards::isName).toList()) {
        directory.resolve(name).delete();
      }
    }
    directory
        .resolve(Unfinished.FILE)
        .write(Json.pretty(Unfinished.begun(work.request(), job.provenance(), count)));
    Broadcast<Order> order = tasks.context().broadcast(Order.of(job, work.request(), work.model()));
    Place output = directory;
    tasks.run(
        job.task(),
        IntStream.range(0, count).boxed().toList(),
        index -> write(order.value(), new Shard(index, count), output));
    // A speculative attempt may still be writing, and must not outlive the tidying.
    tasks.context().stop();
    directory.resolve(Shards.ATTEMPTS).delete();
    if (directory.names().stream().filter(Shards::isName).count() < count) {
      throw new BadInputException(
          "the executors' parts are not in "
              + directory.label()
              + "; give -o a file system that every machine shares");
    }
    return job.provenance();
  }

  private int taskCount(EnsembleJob job) {
    double wanted =
        Math.max(
            (double) TASKS_PER_CORE * tasks.context().defaultParallelism(),
            (double) job.size() * job.theory().fieldSize() / VALUES_PER_TASK);
    return (int) Math.min(Math.min(job.parts(), Shard.MOST), wanted);
  }

  /**
   * Each attempt writes apart and then renames, with meta.json last, so a repeat leaves no
   * duplicate.
   */
  static String write(Order order, Shard shard, Place directory) throws IOException {
    Place part = directory.resolve(Shards.name(shard.index()));
    if (!part.resolve(META).exists()) {
      Place attempt = directory.resolve(Shards.ATTEMPTS).resolve(UUID.randomUUID().toString());
      for (String name : order.write(shard, file -> attempt.resolve(file).create())) {
        attempt.resolve(name).publishAs(part.resolve(name));
      }
    }
    return "";
  }
}
