package org.latdiff.io.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.Progress;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.JobRun;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.ensemble.internal.Tally;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.OutputLock;

/**
 * Runs a job, or the shard of it that the request names, into a directory, or joins shards there.
 * Until the end that has a {@link Unfinished}, from which the same request goes on; meta.json comes
 * last and marks it finished.
 */
public final class EnsembleOutput {
  /**
   * Makes the job, or if an interrupted run had got that far, makes it again from its provenance.
   */
  @FunctionalInterface
  public interface Planner {
    /** Called only once the directory is known to be free, as planning can take a while. */
    EnsembleJob plan(Optional<Provenance> earlier);
  }

  private final Path directory;
  private final Duration betweenNotes;
  private final ReentrantLock noting = new ReentrantLock();
  private volatile long lastNote = System.nanoTime();

  private EnsembleOutput(Path directory, Duration betweenNotes) {
    this.directory = directory;
    this.betweenNotes = betweenNotes;
  }

  /** Makes the ensemble unless it is there already, and returns whether there was work to do. */
  public static boolean produce(
      Path directory, Request request, Planner planner, int threads, Progress progress) {
    return produce(directory, request, planner, threads, progress, Disk.BETWEEN_SAVES);
  }

  static boolean produce(
      Path directory,
      Request request,
      Planner planner,
      int threads,
      Progress progress,
      Duration betweenNotes) {
    return guarded(
        directory,
        request,
        () ->
            new EnsembleOutput(directory, betweenNotes).write(request, planner, threads, progress));
  }

  /** Joins shards into a new directory, and returns whether there was work to do. */
  public static boolean merge(List<Path> given, Path directory) {
    List<EnsembleDirectory> shards = Shards.open(given);
    EnsembleMeta whole = shards.get(0).meta().whole();
    Request request = Request.stored(whole.request());
    return guarded(
        directory,
        request,
        () -> {
          begin(directory, request, whole);
          join(shards, directory);
        });
  }

  /** Replaces the shards within a directory by the ensemble that they make. */
  public static void joinInPlace(Path directory) {
    join(Shards.open(Shards.inside(directory)), directory);
    tidy(directory);
  }

  /** The operating system copies from file to file, so no field enters the heap. */
  private static void join(List<EnsembleDirectory> shards, Path directory) {
    EnsembleMeta whole = shards.get(0).meta().whole();
    for (ArrayLayout layout : ArrayLayout.of(whole)) {
      try (ArrayWriter writer = new ArrayWriter(directory, layout)) {
        shards.forEach(
            shard ->
                writer.copy(
                    shard.directory().resolve(layout.name()),
                    shard.meta().first(),
                    shard.meta().size()));
        writer.publish();
      }
    }
    finish(directory, whole);
  }

  /** Does the work under the directory's lock, unless this request has finished there. */
  @SuppressWarnings("try")
  private static boolean guarded(Path directory, Request request, Runnable work) {
    // Before the lock, so that a refusal leaves no trace in someone else's directory.
    if (isFinished(directory, request)) {
      return false;
    }
    List<Path> made =
        Stream.iterate(directory, path -> path != null && !Files.exists(path), Path::getParent)
            .toList();
    try (OutputLock lock = OutputLock.onDirectory(directory)) {
      if (isFinished(directory, request)) {
        return false;
      }
      work.run();
      tidy(directory);
      return true;
    } finally {
      made.stream()
          .filter(path -> Files.isDirectory(path) && Disk.names(path).isEmpty())
          .forEachOrdered(Disk::delete);
    }
  }

  /** Clears what was needed only until the ensemble was whole, and the note last. */
  private static void tidy(Path directory) {
    Shards.inside(directory).forEach(Disk::deleteTree);
    Disk.deleteTree(directory.resolve(Shards.ATTEMPTS));
    Disk.deleteTree(LastFields.in(directory));
    Disk.delete(directory.resolve(Unfinished.FILE));
  }

  /** Whether the request is done there. It refuses a directory that holds anything else. */
  public static boolean isFinished(Path directory, Request request) {
    List<String> names = Disk.names(directory);
    if (names.contains(EnsembleMeta.FILE)) {
      request.checkMade(Json.read(directory.resolve(EnsembleMeta.FILE)).path("request"), directory);
      EnsembleDirectory.open(directory);
      if (names.contains(Unfinished.FILE) || names.contains(Disk.LOCK)) {
        tidy(directory);
        Disk.delete(directory.resolve(Disk.LOCK));
      }
      return true;
    }
    if (names.contains(Unfinished.FILE)) {
      Unfinished.read(request, directory);
      return false;
    }
    Disk.requireOwn(directory, names, (Unfinished.FILE + Disk.PARTIAL)::equals);
    return false;
  }

  private void write(Request request, Planner planner, int threads, Progress progress) {
    Optional<Unfinished> earlier = Unfinished.read(request, directory);
    EnsembleJob job = planner.plan(earlier.map(Unfinished::provenance));
    EnsembleMeta meta = EnsembleMeta.of(job, request);
    Unfinished note = earlier.orElseGet(() -> begin(directory, request, meta));
    LastFields last =
        meta.columns().isEmpty() ? null : new LastFields(directory, job.theory().fieldSize());
    List<ArrayWriter> arrays = new ArrayList<>();
    try {
      ArrayLayout.of(meta).forEach(layout -> arrays.add(new ArrayWriter(directory, layout)));
      ArrayWriter first = arrays.get(0);
      JobRun run =
          new JobRun(
              job,
              request.shard().orElse(Shard.WHOLE),
              usable(note.done(), job, meta, arrays, last));
      run.run(
          threads,
          progress,
          index -> last != null ? last.read(index) : first.readFloats(index - meta.first()),
          (index, field, logQ) -> {
            for (ArrayWriter array : arrays) {
              array.put(
                  index - meta.first(),
                  array == first || !meta.hasForces() ? field : job.force(index),
                  logQ);
            }
            noteIfDue(note, run, arrays, last);
          });
      arrays.forEach(ArrayWriter::publish);
    } finally {
      arrays.forEach(ArrayWriter::close);
    }
    finish(directory, meta);
  }

  /** Refuses an ensemble that cannot fit, or marks its directory as begun. */
  private static Unfinished begin(Path directory, Request request, EnsembleMeta meta) {
    Disk.requireSpace(
        directory,
        ArrayLayout.of(meta).stream().mapToDouble(layout -> (double) layout.dataBytes()).sum());
    Disk.deleteTree(LastFields.in(directory));
    Unfinished note = Unfinished.begun(request, meta.provenance(), 0);
    note.write(directory);
    return note;
  }

  /** Takes the checksums of the finished arrays, and marks the directory as finished. */
  private static void finish(Path directory, EnsembleMeta meta) {
    Map<String, String> sums = new TreeMap<>();
    ArrayLayout.of(meta)
        .forEach(layout -> sums.put(layout.name(), Disk.digest(directory.resolve(layout.name()))));
    Disk.writeAtomically(directory.resolve(EnsembleMeta.FILE), Json.pretty(meta.tree(sums)));
  }

  /**
   * A tally counts only if the files reach that far; and a part goes on only from a stored field.
   */
  private static Tally usable(
      Tally tally,
      EnsembleJob job,
      EnsembleMeta meta,
      List<ArrayWriter> arrays,
      @Nullable LastFields last) {
    if (tally.parts() < 0 || tally.parts() > job.parts()) {
      return Tally.NONE;
    }
    int reach = tally.next().values().stream().reduce(job.start(tally.parts()), Math::max);
    if (!arrays.stream().allMatch(array -> array.holds(reach - meta.first()))) {
      return Tally.NONE;
    }
    Map<Integer, Integer> next = new TreeMap<>(tally.next());
    if (last != null) {
      next.entrySet()
          .removeIf(
              part ->
                  part.getValue() < job.start(part.getKey() + 1)
                      && !last.holds(part.getValue() - 1));
    }
    return new Tally(tally.parts(), next);
  }

  private void noteIfDue(
      Unfinished note, JobRun run, List<ArrayWriter> arrays, @Nullable LastFields last) {
    if (System.nanoTime() - lastNote >= betweenNotes.toNanos() && noting.tryLock()) {
      try {
        // The tally first, so that all it counts is among what the flush then saves.
        JobRun.Checkpoint checkpoint = run.checkpoint();
        arrays.forEach(ArrayWriter::flush);
        if (last != null) {
          checkpoint.lastFields().forEach(last::write);
        }
        note.after(checkpoint.tally()).write(directory);
        if (last != null) {
          last.keepOnly(checkpoint.tally());
        }
        lastNote = System.nanoTime();
      } finally {
        noting.unlock();
      }
    }
  }
}
