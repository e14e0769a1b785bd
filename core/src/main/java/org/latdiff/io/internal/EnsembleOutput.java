package org.latdiff.io.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.internal.util.Text;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Runs a job into a directory. Until the end the directory has a note of the request and of the
 * parts done, from which the same request goes on; meta.json comes last and marks it finished.
 */
public final class EnsembleOutput {
  static final String UNFINISHED = "unfinished.json";

  private final Path directory;
  private final Request request;
  private final Duration betweenNotes;
  private long lastNote = System.nanoTime();

  private EnsembleOutput(Path directory, Request request, Duration betweenNotes) {
    this.directory = directory;
    this.request = request;
    this.betweenNotes = betweenNotes;
  }

  /**
   * Makes the ensemble unless it is there already, and returns whether there was work to do.
   *
   * @param plan called only once the directory is known to be free, as planning can take a while
   */
  public static boolean produce(
      Path directory, Request request, Supplier<EnsembleJob> plan, int threads, Progress progress) {
    return produce(directory, request, plan, threads, progress, Disk.BETWEEN_SAVES);
  }

  @SuppressWarnings("try")
  static boolean produce(
      Path directory,
      Request request,
      Supplier<EnsembleJob> plan,
      int threads,
      Progress progress,
      Duration betweenNotes) {
    EnsembleOutput output = new EnsembleOutput(directory, request, betweenNotes);
    // Before the lock, so that a refusal leaves no trace in someone else's directory.
    if (output.isFinished()) {
      return false;
    }
    boolean existed = Files.exists(directory);
    try (OutputLock lock = OutputLock.onDirectory(directory)) {
      if (output.isFinished()) {
        return false;
      }
      output.write(plan.get(), threads, progress);
      return true;
    } finally {
      if (!existed && Files.isDirectory(directory) && Disk.names(directory).isEmpty()) {
        Disk.delete(directory);
      }
    }
  }

  /** Also refuses a directory that holds anything but this request's work. */
  private boolean isFinished() {
    List<String> names = Disk.names(directory);
    if (names.contains(EnsembleMeta.FILE)) {
      request.checkMade(
          Disk.readJson(directory.resolve(EnsembleMeta.FILE)).path("request"), directory);
      DiskEnsemble.open(directory);
      Disk.delete(directory.resolve(UNFINISHED));
      return true;
    }
    if (names.contains(UNFINISHED)) {
      request.checkMade(Disk.readJson(directory.resolve(UNFINISHED)).path("request"), directory);
      return false;
    }
    for (String name : names) {
      if (!name.equals(OutputLock.SUFFIX) && !name.equals(UNFINISHED + Disk.PARTIAL)) {
        throw new BadInputException(
            directory + " holds other work (" + name + "); choose a new or empty directory for -o");
      }
    }
    return false;
  }

  private void write(EnsembleJob job, int threads, Progress progress) {
    Provenance provenance = job.provenance();
    ArrayLayout layout = ArrayLayout.configs(job.theory(), job.size());
    int noted = notedParts(job);
    if (noted == 0) {
      checkSpace(layout.dataBytes());
      note(job, 0);
    }
    try (ArrayWriter configs = new ArrayWriter(directory, layout);
        ArrayWriter logQ =
            provenance.method().isWeighted()
                ? new ArrayWriter(directory, ArrayLayout.logQ(job.size()))
                : null) {
      List<ArrayWriter> arrays = logQ == null ? List.of(configs) : List.of(configs, logQ);
      int first = arrays.stream().allMatch(array -> array.holds(job.start(noted))) ? noted : 0;
      job.run(
          first,
          threads,
          progress,
          (index, field, density) -> {
            configs.put(index, row -> row.asFloatBuffer().put(field));
            if (logQ != null) {
              logQ.put(index, row -> row.putDouble(density));
            }
          },
          parts -> {
            if (System.nanoTime() - lastNote > betweenNotes.toNanos()) {
              arrays.forEach(ArrayWriter::flush);
              note(job, parts);
            }
          });
      arrays.forEach(ArrayWriter::publish);
    }
    new EnsembleMeta(job.theory(), job.size(), provenance, request.tree()).write(directory);
    Disk.delete(directory.resolve(UNFINISHED));
  }

  /** Parts made under another plan, as another version of latdiff might choose, do not count. */
  private int notedParts(EnsembleJob job) {
    Path file = directory.resolve(UNFINISHED);
    if (!Files.exists(file)) {
      return 0;
    }
    JsonNode note = Disk.readJson(file);
    int parts = note.path("parts_done").asInt(0);
    return note.path("plan").equals(Json.tree(job.provenance()))
            && parts > 0
            && parts <= job.parts()
        ? parts
        : 0;
  }

  private void note(EnsembleJob job, int parts) {
    ObjectNode note = Json.object().put("parts_done", parts);
    note.set("request", request.tree());
    note.set("plan", Json.tree(job.provenance()));
    Disk.writeAtomically(directory.resolve(UNFINISHED), Json.pretty(note));
    lastNote = System.nanoTime();
  }

  private void checkSpace(long bytes) {
    long free = directory.toFile().getUsableSpace();
    // Zero is what a file system answers when it cannot tell.
    if (free > 0 && bytes > free) {
      throw new BadInputException(
          Text.format(
              "the ensemble needs %.0f MB and %s has %.0f MB free; lower -n, or choose another -o",
              bytes / 1e6, directory, free / 1e6));
    }
  }
}
