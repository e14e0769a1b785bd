package org.latdiff.ensemble.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.latdiff.Progress;
import org.latdiff.util.internal.Workers;

/** A shard of a job being computed on a team of threads, with a tally from which it can go on. */
public final class JobRun {
  /**
   * A tally, and the fields from which its parts go on.
   *
   * @param lastFields by index, the latest field of each part that this run has left half done
   */
  public record Checkpoint(Tally tally, Map<Integer, float[]> lastFields) {}

  private final EnsembleJob job;
  private final int origin;
  private final int endPart;
  private final Map<Integer, Integer> next;
  private final Map<Integer, float[]> lastFields = new TreeMap<>();
  private int parts;
  private int fields;

  /** Ready to do what the tally leaves of the shard. */
  public JobRun(EnsembleJob job, Shard shard, Tally done) {
    this.job = job;
    this.origin = job.start(shard.firstPart(job));
    this.endPart = shard.endPart(job);
    this.parts = Math.max(shard.firstPart(job), done.parts());
    this.next = new TreeMap<>(done.next());
    this.fields = job.start(parts) - origin;
    next.forEach((part, index) -> fields += index - job.start(part));
  }

  /** What is in the sink so far. */
  public synchronized Checkpoint checkpoint() {
    return new Checkpoint(new Tally(parts, new TreeMap<>(next)), new TreeMap<>(lastFields));
  }

  /**
   * Computes the rest.
   *
   * @param stored gives back a field of an earlier run, for a part that had begun
   */
  public void run(
      int threads, Progress progress, IntFunction<float[]> stored, EnsembleJob.Sink sink) {
    Tally from = checkpoint().tally();
    int total = job.start(endPart) - origin;
    progress.advance(job.task(), fields, total);
    int left = endPart - from.parts();
    int together = Math.max(1, Math.min(job.together(), (left - 1) / threads + 1));
    try (Workers team = new Workers(threads)) {
      IntFunction<EnsembleJob.Worker> workers = team.perMember(job::worker);
      team.forEach(
          (left + together - 1) / together,
          (member, group) -> {
            int lowest = from.parts() + group * together;
            List<EnsembleJob.Rest> rests = new ArrayList<>();
            for (int part = lowest; part < Math.min(endPart, lowest + together); part++) {
              int first = from.next().getOrDefault(part, job.start(part));
              if (first < job.start(part + 1)) {
                float[] previous = first > job.start(part) ? stored.apply(first - 1) : null;
                rests.add(new EnsembleJob.Rest(part, first, previous));
              }
            }
            if (!rests.isEmpty()) {
              workers
                  .apply(member)
                  .compute(
                      rests,
                      (index, field, logQ) -> {
                        sink.put(index, field, logQ);
                        count(partOf(index, lowest), index, field, progress, total);
                      });
            }
          });
    }
  }

  private int partOf(int index, int lowest) {
    int part = lowest;
    while (job.start(part + 1) <= index) {
      part++;
    }
    return part;
  }

  private synchronized void count(
      int part, int index, float[] field, Progress progress, int total) {
    if (index > job.start(part)) {
      lastFields.remove(index - 1);
    }
    if (index + 1 < job.start(part + 1)) {
      lastFields.put(index, field);
    }
    next.put(part, index + 1);
    while (parts < endPart && next.getOrDefault(parts, -1) == job.start(parts + 1)) {
      next.remove(parts++);
    }
    progress.advance(job.task(), ++fields, total);
  }
}
