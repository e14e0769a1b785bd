package org.latdiff.ensemble.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Sums;

/**
 * An ensemble that is planned but not yet computed. It comes in parts, such as a chain or a batch
 * of draws, that depend on nothing but their number. So they can run on any thread or machine, in
 * any order, before or after a restart, and give the same bytes.
 */
public abstract class EnsembleJob {
  /** Takes finished fields, from several threads at once, and those of one part in order. */
  @FunctionalInterface
  public interface Sink {
    /** Takes the field with this index; log q is NaN in an unweighted ensemble. */
    void put(int index, float[] field, double logQ);
  }

  /**
   * What is left of a part: the fields from the index {@code first} on.
   *
   * @param previous the field before that, if it belongs to this part
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Rest(int part, int first, float @Nullable [] previous) {}

  /** One thread's means to compute parts. */
  @FunctionalInterface
  public interface Worker {
    /**
     * Computes one part from the field with index {@code first} on.
     *
     * @param previous the field before that, if it belongs to this part
     */
    void compute(int part, int first, float @Nullable [] previous, Sink sink);

    /** Computes up to {@link #together} parts, with the bytes that each would have alone. */
    default void compute(List<Rest> rests, Sink sink) {
      rests.forEach(rest -> compute(rest.part(), rest.first(), rest.previous(), sink));
    }
  }

  private final String task;
  private final Theory theory;
  private final int size;
  private final Provenance provenance;

  /** With {@code task} what a progress report calls the work. */
  protected EnsembleJob(String task, Theory theory, int size, Provenance provenance) {
    this.task = task;
    this.theory = theory;
    this.size = size;
    this.provenance = provenance;
  }

  /** The job, in one part, of copying fields that exist already. */
  public static EnsembleJob copying(StoredEnsemble source) {
    return new EnsembleJob("writing", source.theory(), source.size(), source.provenance()) {
      @Override
      public float[] force(int index) {
        return Sums.narrowed(source.storedForce(index).orElseThrow());
      }

      @Override
      public Worker worker() {
        return (part, first, previous, sink) -> {
          for (int i = first; i < size(); i++) {
            sink.put(i, source.storedField(i), source.isWeighted() ? source.logQ(i) : Double.NaN);
          }
        };
      }
    };
  }

  public final String task() {
    return task;
  }

  public final Theory theory() {
    return theory;
  }

  public final int size() {
    return size;
  }

  public final Provenance provenance() {
    return provenance;
  }

  /** The number of parts. */
  public int parts() {
    return 1;
  }

  /** How many parts a worker can compute at once for little more than the cost of one. */
  public int together() {
    return 1;
  }

  /** The index of a part's first field; {@link #size} for the part after the last. */
  public int start(int part) {
    return part * size;
  }

  /** The force that comes with a field, if the job copies such fields. */
  public float[] force(int index) {
    throw new IllegalStateException("this job has no forces");
  }

  /** A workspace for one thread. */
  public abstract Worker worker();
}
